#pragma once
// Planning a further study from the variances of this one, by the normal approximation, for a comparison of two conditions in
// which 1 % of the proteins change.

#include <diffquant/methods/tmt/ProteinModel.h>

namespace DiffQuant::Tmt
{
  struct PlanningOptions
  {
    double least_fold_change = 1.25; ///< Not logged; above 1.
    double greatest_fold_change = 1.75;
    double power = 0.9;                    ///< For which the replicates are computed.
    std::vector<int> replicates{3, 5, 10}; ///< Per condition, for which the power is computed.
    double fdr = 0.05;
  };

  /// The median over the proteins whose model has the term; 0 if there is none.
  [[nodiscard]] double typicalVariance(std::span<const ProteinModel> models, Term term);

  /// The variance of a typical protein in one replicate: residual, technical replicate (or run) and subject.
  [[nodiscard]] double planningVariance(std::span<const ProteinModel> models);

  /// Per condition, not rounded.
  [[nodiscard]] double replicatesNeeded(double variance, double fold_change, double power, double fdr);

  /// To the nearest hundredth, from 0.01 to 0.99.
  [[nodiscard]] double powerReached(double variance, double fold_change, int replicates, double fdr);

  /// Columns desiredFC, numSample, FDR, power, CV, and `computed`, which names the one that was solved for. Replicates are rounded
  /// up, to at least 2. No rows if the variance is missing.
  [[nodiscard]] Table planSampleSize(double variance, const PlanningOptions& options);
}
