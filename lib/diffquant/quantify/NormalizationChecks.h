#pragma once
// No normalisation can tell "most proteins rose" from "more was loaded". These checks say how far it moved each condition, and warn
// where its assumption is doubtful.

#include <diffquant/base/RunLog.h>
#include <diffquant/quantify/BulkChange.h>
#include <diffquant/quantify/Normalization.h>

namespace DiffQuant
{
  struct NormalizationEvidence
  {
    Normalization method = Normalization::Bulk;
    RowLevel level = RowLevel::Protein; ///< What stands for the proteins.
    std::span<const TestedColumn> columns;
    std::vector<double> offsets;     ///< All that was subtracted from each column; missing for one without values.
    Matrix abundances;               ///< The proteins that served by the columns, normalised.
    std::vector<BulkChange> changes; ///< What is left in these, in the comparisons that the user asked for.
    std::vector<double> intensities; ///< Of these proteins; empty if the input does not tell them.
    /// What Normalization::Sum would subtract from each column. It is costly, and may be called only if there are intensities.
    std::function<std::vector<double>()> totals;
  };

  /// Logs each condition's shift, and its share of proteins that move with the bulk.
  void announceShifts(const NormalizationEvidence& evidence, const Design& design, RunLog& log);

  /// Warns of a panel of few proteins, a shift between conditions that differences in loading hardly explain, changes without one
  /// clear bulk, a bulk that is left off zero, and one that follows the intensity. Each warning is given once, for the worst comparison.
  void warnOfDoubtfulNormalization(const NormalizationEvidence& evidence, const Design& design, RunLog& log);
}
