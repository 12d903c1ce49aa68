#include <diffquant/sets/Scaling.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <numbers>

namespace DiffQuant
{
  namespace
  {
    /// A standard normal distribution, cut where its lowest share ends.
    struct CutNormal
    {
      double lower_mean = 0;
      double upper_mean = 0;
      double upper_sd = 1;
    };

    CutNormal cutNormalAt(double share)
    {
      if (share == 0) return {};
      const double cut = normalQuantile(share);
      const double density = std::exp(-cut * cut / 2) / std::sqrt(2 * std::numbers::pi);
      const double upper_mean = density / (1 - share);
      return {-density / share, upper_mean, std::sqrt(1 + cut * upper_mean - upper_mean * upper_mean)};
    }

    /// A gap speaks for a low abundance only if the sample's plex has the protein.
    std::vector<int> findTellingGaps(std::span<const double> values, const Factor& plexes)
    {
      std::vector<bool> has_it(plexes.categories.size());
      for (int s = 0; s < length(values); ++s)
        if (!isMissing(values[s])) has_it[plexes.category[s]] = true;
      return indicesWhere(length(values), [&](int s) { return isMissing(values[s]) && has_it[plexes.category[s]]; });
    }

    /// `gaps` are those that count as low. A ratio keeps its zero, against which it is tested.
    void scaleProtein(std::span<double> values, std::span<const int> gaps, const StudyKind& kind)
    {
      const std::vector<double> present = presentValues(values);
      const double share = static_cast<double>(gaps.size()) / static_cast<double>(gaps.size() + present.size());
      const CutNormal normal = cutNormalAt(share);
      const double centre = kind.holdsRatios() ? 0 : mean(present);
      const double sd = std::sqrt(kind.holdsRatios() ? dot(present, present) / length(present) : variance(present));
      for (double& value : values)
        value = isMissing(value) ? 0 : normal.upper_mean + (sd > 1e-9 ? normal.upper_sd * (value - centre) / sd : 0);
      for (const int s : gaps) values[s] = normal.lower_mean;
    }

    /// A shallow sample lacks the weak proteins, whatever their sets. So wherever there are gaps, a protein is taken relative to those
    /// of about its intensity in the same sample. One that vanishes while these do not still stands out. Returns, from 0 to 1, how far each
    /// was.
    std::vector<double> subtractLikeProteins(ScaledAbundances& all, std::span<const double> intensities, std::span<const double> gap_shares)
    {
      constexpr double full_gap_share = 0.02; // among those proteins; with fewer gaps, less is subtracted
      Matrix& scaled = all.values;
      const int count = scaled.rows();
      const int reach = std::max(15, count / 40);
      std::vector<int> order = indices(count);
      std::ranges::stable_sort(order, {}, [&](int p) { return intensities[p]; });

      Matrix sums(count + 1, scaled.columns(), 0); // of the weakest i proteins
      std::vector<double> gap_sums(count + 1);
      for (int i = 0; i < count; ++i)
      {
        std::ranges::transform(sums.row(i), scaled.row(order[i]), sums.row(i + 1).begin(), std::plus());
        gap_sums[i + 1] = gap_sums[i] + gap_shares[order[i]];
      }
      std::vector<double> weights(count);
      parallelFor(count, [&](int i) {
        const int first = std::max(0, i - reach);
        const int last = std::min(count, i + reach + 1);
        const double weight = weights[order[i]] = std::min(1.0, (gap_sums[last] - gap_sums[first]) / (last - first) / full_gap_share);
        for (int s = 0; s < scaled.columns(); ++s)
        {
          all.depth_shifts(order[i], s) = weight * (sums(last, s) - sums(first, s)) / (last - first);
          scaled(order[i], s) -= all.depth_shifts(order[i], s);
        }
      });
      return weights;
    }

    /// As far as a protein was not taken relative to its like, it is to the others that were not. The mean of all holds the gaps.
    void subtractCompleteProteins(Matrix& values, std::span<const double> depth_weights)
    {
      std::vector<double> sums(values.columns());
      double squares = 0;
      for (int p = 0; p < values.rows(); ++p)
      {
        const double weight = 1 - depth_weights[p];
        for (int s = 0; s < values.columns(); ++s) sums[s] += weight * values(p, s);
        squares += weight * weight;
      }
      for (int p = 0; p < values.rows() && squares > 0; ++p)
        for (int s = 0; s < values.columns(); ++s) values(p, s) -= (1 - depth_weights[p]) * sums[s] / squares;
    }
  }

  ScaledAbundances scaleAbundances(const VisitMeans& study, std::span<const double> intensities, bool gaps_are_low)
  {
    ScaledAbundances scaled{study.abundances, Matrix(study.abundances.rows(), study.abundances.columns(), 0)};
    Matrix& values = scaled.values;
    const Factor plexes = study.model.plexes();
    std::vector<double> gap_shares(values.rows());
    parallelFor(values.rows(), [&](int p) {
      const std::vector<int> gaps = findTellingGaps(values.row(p), plexes);
      gap_shares[p] = 1.0 * length(gaps) / (length(gaps) + countPresent(values.row(p)));
      scaleProtein(values.row(p), gaps_are_low ? gaps : std::vector<int>(), study.model.kind);
    });
    if (!intensities.empty()) subtractCompleteProteins(values, subtractLikeProteins(scaled, intensities, gap_shares));
    subtractFromColumns(values, columnMeans(values));
    return scaled;
  }
}
