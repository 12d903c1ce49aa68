#include <diffquant/quantify/ConditionShifts.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Network.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr int steady_rounds = 2;
    constexpr double negligible = 0.1; ///< In standard errors of a protein's change: it raises the share of p < 0.01 to 1.04 %.

    using Pairs = std::span<const BulkChange>;
    using Peaks = std::vector<CommonValue>; ///< One per pair.

    double precisionOf(const CommonValue& peak)
    {
      return 1 / (peak.error * peak.error);
    }

    template <typename Weight>
    std::vector<double> fitShifts(int conditions, Pairs pairs, const Peaks& peaks, const Weight& weight)
    {
      std::vector<MeasuredDifference> differences;
      differences.reserve(pairs.size());
      for (int k = 0; k < length(pairs); ++k)
        differences.push_back({pairs[k].from, pairs[k].to, peaks[k].value, std::invoke(weight, peaks[k])});
      // The fit must stay well conditioned, however much broader some peaks are than others.
      const double least = 1e-9 * std::ranges::max(differences, {}, &MeasuredDifference::weight).weight;
      for (MeasuredDifference& difference : differences) difference.weight = std::max(difference.weight, least);
      return fitNetwork(conditions, differences);
    }

    /// Each protein's mean squared distance from the peaks, in standard errors. Broad peaks hardly count.
    std::vector<double> measureUnrest(int proteins, Pairs pairs, const Peaks& peaks)
    {
      std::vector<double> sums(proteins);
      std::vector<double> weights(proteins);
      for (int k = 0; k < length(pairs); ++k)
      {
        const double weight = std::pow(pairs[k].common.broadening, -4);
        for (int i = 0; i < length(pairs[k].proteins); ++i)
        {
          const double z = (pairs[k].changes[i] - peaks[k].value) / pairs[k].errors[i];
          sums[pairs[k].proteins[i]] += weight * z * z;
          weights[pairs[k].proteins[i]] += weight;
        }
      }
      std::ranges::transform(sums, weights, sums.begin(), std::divides());
      return sums;
    }

    Peaks locateOnSteadyProteins(int proteins, Pairs pairs, Peaks peaks)
    {
      const std::vector<double> unrest = measureUnrest(proteins, pairs, peaks);
      parallelFor(length(pairs), [&](int k) {
        const std::vector<double> own = pick(unrest, pairs[k].proteins);
        const double limit = median(own);
        const CommonValue peak = pairs[k].commonAmong(indicesWhere(length(own), [&](int i) { return own[i] <= limit; }));
        if (peak.weight > 0) peaks[k] = peak;
      });
      return peaks;
    }

    /// Whether no pair differs between two sets of shifts by more than is negligible, or than this many errors of its peak.
    bool agree(Pairs pairs, std::span<const double> first, std::span<const double> second, double errors)
    {
      return std::ranges::all_of(pairs, [&](const BulkChange& pair) {
        const double gap = (first[pair.to] - first[pair.from]) - (second[pair.to] - second[pair.from]);
        return std::abs(gap) <= std::max(negligible * pair.common.typical_error, errors * pair.common.error);
      });
    }
  }

  std::vector<double> fitConditionShifts(int conditions, int proteins, Pairs pairs)
  {
    if (pairs.empty()) return std::vector<double>(conditions, 0);
    Peaks peaks;
    for (const BulkChange& pair : pairs) peaks.push_back(pair.common);
    std::vector<double> shifts = fitShifts(conditions, pairs, peaks, &CommonValue::weight);
    if (pairs.size() == 1) return shifts;

    const std::vector<double> reweighted = fitShifts(conditions, pairs, peaks, precisionOf);
    if (!agree(pairs, shifts, reweighted, 0)) shifts = reweighted;

    for (int round = 0; round < steady_rounds; ++round) peaks = locateOnSteadyProteins(proteins, pairs, std::move(peaks));
    const std::vector<double> steady = fitShifts(conditions, pairs, peaks, precisionOf);
    return agree(pairs, shifts, steady, 3) ? shifts : steady;
  }
}
