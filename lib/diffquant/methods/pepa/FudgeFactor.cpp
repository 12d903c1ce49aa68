#include <diffquant/methods/pepa/FudgeFactor.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant::Pepa
{
  namespace
  {
    std::vector<double> candidates(std::span<const double> sorted)
    {
      std::vector<double> values{0};
      for (int step = 0; step <= 20; ++step)
        for (const double factor : {1, 2}) values.push_back(factor * quantileOfSorted(sorted, step / 20.0));
      std::ranges::sort(values);
      return values;
    }

    /// Proteins of similar variance. As in the R package the edges are rounded, which can leave out the first and last protein.
    std::vector<std::vector<MeanSquares>> binByVariance(std::span<const MeanSquares> proteins, std::span<const double> sorted,
                                                        int edge_count)
    {
      std::vector<double> edges(edge_count);
      for (int t = 0; t < edge_count; ++t) edges[t] = std::nearbyint(quantileOfSorted(sorted, t / (edge_count - 1.0)) * 1e8) / 1e8;
      edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
      std::vector<std::vector<MeanSquares>> bins(edges.size() - 1);
      for (const MeanSquares& protein : proteins)
      {
        if (bins.empty() || protein.changed < edges.front() || protein.changed > edges.back()) continue;
        bins[std::upper_bound(edges.begin(), edges.end() - 1, protein.changed) - edges.begin() - 1].push_back(protein);
      }
      std::erase_if(bins, [](const std::vector<MeanSquares>& bin) { return bin.empty(); });
      return bins;
    }

    /// The coefficient of variation, across bins, of the statistic's median absolute deviation.
    double unevenness(const std::vector<std::vector<MeanSquares>>& bins, double fudge)
    {
      constexpr double overflow = 709.782712893384; // the R package exponentiates the statistic, and beyond this gets infinity
      std::vector<double> spreads;
      std::vector<double> ratios;
      for (const std::vector<MeanSquares>& bin : bins)
      {
        ratios.clear();
        for (const MeanSquares& protein : bin)
          ratios.push_back(protein.statistic(fudge) > overflow ? 0 : std::pow((protein.changed + fudge) / (protein.null + fudge), 2));
        const double centre = medianInPlace(ratios);
        for (double& ratio : ratios) ratio = std::abs(ratio - centre);
        spreads.push_back(medianInPlace(ratios));
      }
      return std::sqrt(variance(spreads)) / mean(spreads);
    }
  }

  double MeanSquares::statistic(double fudge) const
  {
    return observations * std::log1p((null - changed) / (changed + fudge));
  }

  double chooseFudgeFactor(std::span<const MeanSquares> proteins)
  {
    std::vector<double> sorted(proteins.size());
    std::ranges::transform(proteins, sorted.begin(), &MeanSquares::changed);
    std::ranges::sort(sorted);
    int distinct = 0;
    for (int i = 0; i < length(sorted); ++i) distinct += i == 0 || sorted[i] != sorted[i - 1] ? 1 : 0;
    double chosen = quantileOfSorted(sorted, 0.05);
    if (proteins.size() < 500 || distinct < 25) return chosen;

    const std::vector<std::vector<MeanSquares>> bins = binByVariance(proteins, sorted, distinct > 500 ? 101 : distinct / 5);
    const std::vector<double> values = candidates(sorted);
    std::vector<double> scores(values.size());
    parallelFor(length(values), [&](int i) { scores[i] = unevenness(bins, values[i]); });
    double least = infinite;
    for (int i = 0; i < length(values); ++i)
    {
      if (!(scores[i] < least)) continue;
      least = scores[i];
      chosen = values[i];
    }
    return chosen;
  }
}
