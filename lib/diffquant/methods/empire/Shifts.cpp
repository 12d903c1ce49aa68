#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/methods/empire/Shifts.h>
#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <algorithm>

namespace DiffQuant::Empire
{
  namespace
  {
    struct Moments
    {
      double count = 0;
      double sum = 0;
      double squares = 0;

      /// Adds the numbers of `other`, each less `shift`.
      void add(const Moments& other, double shift = 0)
      {
        count += other.count;
        sum += other.sum - other.count * shift;
        squares += other.squares - 2 * shift * other.sum + other.count * shift * shift;
      }
      [[nodiscard]] double variance() const { return count < 2 ? missing : std::max(0.0, (squares - sum * sum / count) / (count - 1)); }
    };

    /// The raw values of one side of one run. Samples are numbered from 0 within it.
    struct SideValues
    {
      const Comparison& comparison;
      const ComparedRun& run;
      const std::vector<int>& columns;
      const Design& design;

      [[nodiscard]] int samples() const { return length(columns); }
      [[nodiscard]] int peptides() const { return run.end - run.first; }
      double operator()(int j, int s) const { return run.matrix->values(comparison.peptides[run.first + j].row, columns[s]); }

      [[noreturn]] void failToJoin(std::span<const int> apart) const
      {
        std::vector<std::string> names;
        for (const int s : apart) names.push_back(design.samples[run.matrix->samples[columns[s]]].name);
        throw Error(Fault::IncompatibleData,
                    "Cannot normalise {}: fewer than 2 peptides are shared with the other replicates of '{}'. "
                    "Remove empty or failed samples from the design.",
                    quoteList(names), design.conditions[design.samples[run.matrix->samples[columns[0]]].condition]);
      }
    };

    using Cluster = std::vector<int>;

    /// At u * samples + v, the moments of y_v - y_u. Those of any two clusters follow from them without reading the data again.
    std::vector<Moments> pairMoments(const SideValues& y)
    {
      const int n = y.samples();
      std::vector<Moments> moments(static_cast<std::size_t>(n) * n);
      for (int j = 0; j < y.peptides(); ++j)
        for (int u = 0; u < n; ++u)
          for (int v = u + 1; v < n; ++v)
            if (const double change = y(j, v) - y(j, u); !isMissing(change)) moments[u * n + v].add({1, change, change * change});
      for (int u = 0; u < n; ++u)
        for (int v = 0; v < u; ++v) moments[u * n + v] = {moments[v * n + u].count, -moments[v * n + u].sum, moments[v * n + u].squares};
      return moments;
    }

    /// The two clusters whose fold changes vary least; -1 if no two share enough values.
    std::pair<int, int> closestClusters(const std::vector<Cluster>& clusters, std::span<const Moments> moments,
                                        std::span<const double> offsets)
    {
      std::pair<int, int> closest{-1, -1};
      double least = infinite;
      for (int first = 0; first < length(clusters); ++first)
        for (int second = first + 1; second < length(clusters); ++second)
        {
          Moments between;
          for (const int u : clusters[first])
            for (const int v : clusters[second]) between.add(moments[u * length(offsets) + v], offsets[v] - offsets[u]);
          if (!(between.variance() < least)) continue;
          least = between.variance();
          closest = {first, second};
        }
      return closest;
    }

    double medianChange(const SideValues& y, const Cluster& from, const Cluster& to, std::span<const double> offsets)
    {
      std::vector<double> changes;
      changes.reserve(from.size() * to.size() * y.peptides());
      for (int j = 0; j < y.peptides(); ++j)
        for (const int u : from)
          for (const int v : to)
            if (const double change = (y(j, v) - offsets[v]) - (y(j, u) - offsets[u]); !isMissing(change)) changes.push_back(change);
      return medianInPlace(changes);
    }

    std::vector<double> joinByClusters(const SideValues& y)
    {
      const std::vector<Moments> moments = pairMoments(y);
      std::vector<double> offsets(y.samples(), 0);
      std::vector<Cluster> clusters(y.samples());
      for (int s = 0; s < y.samples(); ++s) clusters[s] = {s};
      while (clusters.size() > 1)
      {
        const auto [first, second] = closestClusters(clusters, moments, offsets);
        if (first < 0) y.failToJoin(*std::ranges::min_element(clusters, {}, &Cluster::size));
        const double shift = medianChange(y, clusters[first], clusters[second], offsets);
        for (const int s : clusters[second]) offsets[s] += shift;
        clusters[first].insert(clusters[first].end(), clusters[second].begin(), clusters[second].end());
        clusters.erase(clusters.begin() + second);
      }
      return offsets;
    }

    std::vector<double> joinToMean(const SideValues& y)
    {
      const Matrix& values = y.run.matrix->values;
      std::vector<int> rows(y.peptides());
      for (int j = 0; j < y.peptides(); ++j) rows[j] = y.comparison.peptides[y.run.first + j].row;
      const std::vector<double> counts = countByColumn(values, rows, y.columns);
      if (const std::vector<int> empty = indicesWhere(y.samples(), [&](int s) { return counts[s] < 2; }); !empty.empty())
        y.failToJoin(empty);

      std::vector<double> offsets(y.samples(), 0);
      // A peptide's mean depends on the offsets of the samples that have it, hence the rounds.
      for (int round = 0; round < 20; ++round)
      {
        const std::vector<double> medians = columnMedians(values, rows, y.columns, rowMeans(values, rows, y.columns, offsets));
        double moved = 0;
        for (int s = 0; s < y.samples(); ++s)
        {
          moved = std::max(moved, std::abs(medians[s] - medians[0] - offsets[s]));
          offsets[s] = medians[s] - medians[0];
        }
        if (moved < 1e-3) break;
      }
      return offsets;
    }

    std::vector<double> pooledFoldChanges(const Comparison& comparison, std::span<const int> peptides)
    {
      // A short list of constant proteins is not thinned below a million values.
      const double pairs = static_cast<double>(peptides.size()) * comparison.width(A) * comparison.width(B);
      const double share = std::min(1.0, std::max(comparison.pairShare(A, B), 1e6 / pairs));
      std::vector<double> changes;
      changes.reserve(static_cast<std::size_t>(pairs * share) + peptides.size());
      PerSide<std::vector<double>> y;
      for (const int j : peptides)
      {
        comparison.load(j, y);
        forPairs(length(y[A]), length(y[B]), share, j, [&](int u, int v) { changes.push_back(y[B][v] - y[A][u]); });
      }
      return changes;
    }

    /// The larger of the two sides' standard deviations of y_v - y_u over all u < v.
    double replicateSpread(const Comparison& comparison, std::span<const int> peptides)
    {
      PerSide<Moments> moments;
      PerSide<std::vector<double>> y;
      for (const int j : peptides)
      {
        comparison.load(j, y);
        for (const Side side : {A, B})
        {
          const double n = length(y[side]);
          const double centre = mean(y[side]);
          Moments pairs{n * (n - 1) / 2};
          for (int v = 0; v < length(y[side]); ++v)
          {
            const double deviation = y[side][v] - centre;
            pairs.sum += deviation * (2 * v + 1 - n); // v pairs add it, n - 1 - v subtract it
            pairs.squares += n * deviation * deviation;
          }
          moments[side].add(pairs);
        }
      }
      const double larger = std::fmax(moments[A].variance(), moments[B].variance());
      return isMissing(larger) ? 0 : std::sqrt(larger);
    }
  }

  void normalizeReplicates(Comparison& comparison, int run, Side side, const Design& design)
  {
    ComparedRun& target = comparison.runs[run];
    const SideValues y{comparison, target, target.columns[side], design};
    const std::vector<double> offsets = comparison.pairShare(side, side) >= 1 ? joinByClusters(y) : joinToMean(y);
    for (int s = 0; s < y.samples(); ++s) target.offsets[y.columns[s]] = offsets[s];
  }

  double modeOfFoldChanges(const Comparison& comparison, std::span<const int> peptides)
  {
    std::vector<double> changes = pooledFoldChanges(comparison, peptides);
    boost::sort::pdqsort_branchless(changes.begin(), changes.end());
    const double reach = replicateSpread(comparison, peptides) / 2;
    const int counted = length(changes) - 2; // as in the R package, the two largest never count
    double mode = missing;
    int most = -1;
    for (int i = 1, low = 0, high = 0; i <= counted; ++i)
    {
      while (low < counted && changes[low] < changes[i] - reach) ++low;
      while (high < counted && changes[high] <= changes[i] + reach) ++high;
      if (high - low <= most) continue;
      most = high - low;
      mode = changes[i];
    }
    return mode;
  }

  double medianOfFoldChanges(const Comparison& comparison, std::span<const int> peptides)
  {
    std::vector<double> changes = pooledFoldChanges(comparison, peptides);
    return medianInPlace(changes);
  }

  double modeOfProteinChanges(const Comparison& comparison, std::span<const int> peptides)
  {
    std::vector<std::vector<double>> by_protein(comparison.proteins.size());
    PerSide<std::vector<double>> y;
    for (const int j : peptides)
    {
      comparison.load(j, y);
      by_protein[comparison.peptides[j].group].push_back(mean(y[B]) - mean(y[A]));
    }
    std::vector<double> changes(by_protein.size());
    std::ranges::transform(by_protein, changes.begin(), [](std::vector<double>& own) { return medianInPlace(own); });
    return densityPeak(changes, 1);
  }
}
