#pragma once
// Normalization::Bulk. Where samples vary by a good part of the effect, the changed proteins form no peak of their own in any one
// sample, and pull the median or mode of every sample of a group the same way. Their fitted changes do sharpen with more samples, so
// the conditions are normalised on those. Taking the mode of the coefficients follows Zhou et al. 2022, Genome Biol 23:95.

#include <diffquant/quantify/BulkChange.h>

namespace DiffQuant
{
  /// One offset per column, with mean 0 except for ratios; missing for a column without values. `abundances` are proteins by `columns`,
  /// in log2.
  /// 1. Each column starts at the median of its deviations from the proteins' means.
  /// 2. Replicates are normalised on the residuals of the model, by a robust weighted mean.
  /// 3. Pairs of conditions, and slopes, get the change that most proteins share. Ratios are compared with 1.
  /// 4. The columns are shifted so as to cancel these.
  [[nodiscard]] std::vector<double> normalizeOnBulk(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design);

  /// Step 3 alone, to see what a normalisation has left. Comparisons with too few proteins are left out.
  [[nodiscard]] std::vector<BulkChange> measureBulk(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design,
                                                    const BulkComparisons& comparisons);
}
