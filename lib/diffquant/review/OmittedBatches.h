#pragma once
// Batches and covariates that the design lists and the model lacks. A column is named if it explains enough of a principal component of
// the residuals (UnusedColumns). Every design here has tested samples only.

#include <diffquant/base/RunLog.h>
#include <diffquant/review/UnusedColumns.h>

namespace DiffQuant
{
  /// The columns by which replicates differ. `abundances` are samples by proteins.
  [[nodiscard]] std::vector<UnusedColumn> findOmittedBatches(const Design& design, const Matrix& abundances);

  /// Whether the column repeats the conditions but for a few samples, and the conditions add nothing to it. Those samples may then
  /// have the wrong condition, and taking the column out would hide that.
  [[nodiscard]] bool mayBeTrueCondition(const UnusedColumn& column, const Design& design, const Matrix& abundances);

  /// Names the column and the option that would use it, unless the log has done so. That is a warning if the column is spread so
  /// unevenly over a contrast that it can make false calls; otherwise it only costs power.
  void announceOmittedBatch(const UnusedColumn& column, const Design& design, const Contrasts& contrasts, RunLog& log);
}
