#pragma once
// Normalization::Bulk. Where samples vary by a good part of the effect, the changed proteins form no peak of their own in any one
// sample, and pull the median or mode of every sample of a group the same way. Their fitted changes do sharpen with more samples, so
// the conditions are normalised on those. Taking the mode of the coefficients follows Zhou et al. 2022, Genome Biol 23:95.

#include <diffquant/quantify/BulkModels.h>
#include <diffquant/stats/CommonValue.h>

namespace DiffQuant
{
  /// What is compared: two conditions, a condition's ratios with 1, or the two ends of a slope.
  struct BulkComparison
  {
    static constexpr int unit_ratio = -1;
    static constexpr double slope_span = 2; ///< In standard deviations of its column, as between two equal groups.

    int from = 0; ///< A condition, or unit_ratio.
    int to = 0;
    int slope = -1; ///< Index into Design::covariates, in place of the conditions.

    /// In a fit of `values` by `columns`. Ratios are simply averaged.
    [[nodiscard]] FactorFit::Difference estimate(FactorFit& fit, std::span<const double> values,
                                                 std::span<const TestedColumn> columns) const;
  };

  /// The change that most proteins share, in log2.
  struct BulkChange : BulkComparison
  {
    CommonValue common;
    double typical_error = missing; ///< The median standard error of a protein's change.
    /// Of the proteins that are within two standard errors or 1.5-fold of the common change. Between unlike tissues that are measured
    /// precisely few are within their errors, and yet there is a clear middle.
    double share_nearby = missing;
    int proteins = 0;
  };

  struct BulkOffsets
  {
    std::vector<double> offsets;     ///< One per column, with mean 0 except for ratios; missing for a column without values.
    std::vector<BulkChange> changes; ///< As they were before the conditions were shifted.
  };

  /// `abundances` are proteins by `columns`, in log2.
  /// 1. Each column starts at the median of its deviations from the proteins' means.
  /// 2. Replicates are normalised on the residuals of the model, by a robust weighted mean.
  /// 3. Pairs of conditions, and slopes, get the change that most proteins share. Ratios are compared with 1.
  /// 4. The columns are shifted so as to cancel these.
  [[nodiscard]] BulkOffsets normalizeOnBulk(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design);

  /// Step 3 alone, for abundances that were normalised in another way.
  [[nodiscard]] std::vector<BulkChange> measureBulk(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design);
}
