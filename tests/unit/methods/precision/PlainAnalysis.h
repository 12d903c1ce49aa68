#pragma once
// The reference's second stage as a whole.

#include "PlainAbsence.h"
#include "PlainErrors.h"

namespace Plain
{
  enum class Evidence
  {
    None,
    Values,
    Absence,
    Counts
  };

  struct Row
  {
    CensoredFit fit;
    Evidence evidence = Evidence::None; ///< That `test` rests on.
    TTest test;
    double se_of_values = NAN; ///< Even if the counts take over; as are the next.
    double se_ions = NAN;
    double se_depth = NAN;
    double lead_of_counts = NAN; ///< The logarithm of the p-value that the counts had to beat, over theirs.
  };

  struct Analysis
  {
    Weighting weighting;
    Dropouts dropouts;
    std::vector<Row> rows;
  };

  [[nodiscard]] Analysis analyse(const Study& study);
}
