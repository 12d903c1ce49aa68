#pragma once
// Planning a further study from the variances of this one, by the normal approximation, for a comparison of two conditions in
// which 1 % of the proteins change.

#include <diffquant/model/Results.h>

namespace DiffQuant
{
  struct PlanningOptions
  {
    std::vector<double> fold_changes{1.25, 1.75}; ///< The least and the greatest, or just one; not logged, and above 1.
    double power = 0.9;                           ///< For which the replicates are computed.
    std::vector<int> replicates{3, 5, 10};        ///< Per condition, for which the power is computed.
  };

  inline constexpr const char* sample_size_table = "sample_size"; ///< Among the diagnostics.

  /// @throws Error if they are out of range.
  void checkPlanning(const PlanningOptions& planning);

  /// The residual variance of the median protein in the study's model, with plexes and without random subjects. Half of that if all
  /// contrasts test ratios against 1, since a second group then adds no error.
  [[nodiscard]] double pilotVariance(const Results& results);

  /// Per condition, not rounded.
  [[nodiscard]] double replicatesNeeded(double variance, double fold_change, double power, double fdr);

  /// To the nearest hundredth, from 0.01 to 0.99.
  [[nodiscard]] double powerReached(double variance, double fold_change, int replicates, double fdr);

  /// Columns desiredFC, numSample, FDR, power, CV, and `computed`, which names the one that was solved for. Replicates are rounded
  /// up, to at least 2. No rows if the variance is missing.
  [[nodiscard]] Table planSampleSize(double variance, const PlanningOptions& options, double fdr);
}
