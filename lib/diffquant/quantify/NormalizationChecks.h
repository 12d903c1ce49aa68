#pragma once
// No normalisation can tell "most proteins rose" from "more was loaded". These checks say how far it moved each condition, and warn
// where its assumption is doubtful. docs/normalization.md gives the limits and their reasons.

#include <diffquant/base/RunLog.h>
#include <diffquant/quantify/Bulk.h>

namespace DiffQuant
{
  struct NormalizationEvidence
  {
    std::span<const TestedColumn> columns;
    std::vector<double> offsets; ///< All that was subtracted from each column; missing for one without values.
    std::span<const BulkChange> changes;
    int proteins = 0;                   ///< That served.
    bool by_bulk = false;               ///< The changes have been cancelled. Otherwise they are what the normalisation left.
    RowLevel level = RowLevel::Protein; ///< What stands for the proteins.
  };

  /// Logs each condition's shift, and its share of proteins that move with the bulk.
  void announceShifts(const NormalizationEvidence& evidence, const Design& design, RunLog& log);

  /// Warns of a panel of few proteins, a shift between conditions far beyond those between replicates, changes without one clear
  /// bulk, and a bulk that another normalisation has left off zero. Each warning is given once, for the worst pair of conditions.
  void warnOfDoubtfulNormalization(const NormalizationEvidence& evidence, const Design& design, RunLog& log);
}
