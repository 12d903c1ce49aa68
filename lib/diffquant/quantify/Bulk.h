#pragma once
// Normalization::Bulk. Where samples vary by a good part of the effect, the changed proteins form no peak of their own in any one
// sample, and pull the median or mode of every sample of a group the same way. Their fitted changes do sharpen with more samples, so
// the conditions are levelled on those. Taking the mode of the coefficients follows Zhou et al. 2022, Genome Biol 23:95.

#include <diffquant/quantify/BulkModels.h>
#include <diffquant/stats/CommonValue.h>

namespace DiffQuant
{
  /// The change that most proteins share between two conditions, in log2.
  struct BulkChange
  {
    int from = 0;
    int to = 0;
    CommonValue common;
    double typical_error = missing; ///< The median standard error of a protein's change.
    /// Of the proteins that are within two standard errors or 1.5-fold of the common change. Between unlike tissues that are measured
    /// precisely few are within their errors, and yet there is a clear middle.
    double share_nearby = missing;
    int proteins = 0;
  };

  struct BulkLevelling
  {
    std::vector<double> offsets;     ///< One per column, with mean 0; missing for a column without values.
    std::vector<BulkChange> changes; ///< As they were before the conditions were shifted.
  };

  /// `levels` are proteins by `columns`, in log2.
  /// 1. Each column starts at the median of its deviations from the proteins' means.
  /// 2. Replicates are levelled on the residuals of the model, by a robust weighted mean.
  /// 3. Pairs of conditions get the change that most proteins share.
  /// 4. Each condition is shifted so as to cancel these.
  [[nodiscard]] BulkLevelling levelOnBulk(const Matrix& levels, std::span<const TestedColumn> columns, const Design& design);

  /// Step 3 alone, for levels that were normalised in another way.
  [[nodiscard]] std::vector<BulkChange> measureBulk(const Matrix& levels, std::span<const TestedColumn> columns, const Design& design);
}
