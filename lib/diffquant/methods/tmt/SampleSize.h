#pragma once
// Planning a further study from the variances of this one, by the normal approximation, for a comparison of two conditions in
// which 1 % of the proteins change.

#include <diffquant/methods/tmt/ProteinModel.h>

namespace DiffQuant::Tmt
{
  struct PlanningOptions
  {
    std::vector<double> fold_changes{1.25, 1.75}; ///< The least and the greatest, or just one; not logged, and above 1.
    double power = 0.9;                           ///< For which the replicates are computed.
    std::vector<int> replicates{3, 5, 10};        ///< Per condition, for which the power is computed.
  };

  /// The median over the proteins whose model has the term; 0 if there is none.
  [[nodiscard]] double typicalVariance(std::span<const ProteinModel> models, Term term);

  /// The terms within whose categories all the contrasts can be estimated, as within the runs if each holds every condition.
  [[nodiscard]] Terms cancelledTerms(const Layout& layout, const Contrasts& contrasts);

  /// The variance of a typical protein in one replicate: residual, technical replicate (or run) and subject, unless `cancelled`.
  [[nodiscard]] double planningVariance(std::span<const ProteinModel> models, const Terms& cancelled = {});

  /// Per condition, not rounded.
  [[nodiscard]] double replicatesNeeded(double variance, double fold_change, double power, double fdr);

  /// To the nearest hundredth, from 0.01 to 0.99.
  [[nodiscard]] double powerReached(double variance, double fold_change, int replicates, double fdr);

  /// Columns desiredFC, numSample, FDR, power, CV, and `computed`, which names the one that was solved for. Replicates are rounded
  /// up, to at least 2. No rows if the variance is missing.
  [[nodiscard]] Table planSampleSize(double variance, const PlanningOptions& options, double fdr);
}
