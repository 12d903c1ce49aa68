#pragma once
// Whether a change exceeds a least size of interest (TREAT: McCarthy and Smyth 2009, Bioinformatics 25:765). Filtering the ordinary
// test on the estimate does not control the error rate of that claim: half of the changes right at the threshold would pass.

#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// Replaces the statistic and the p-value of a tested row. The estimate and the interval stay.
  void testAgainstThreshold(TestResult& row, double min_log2fc);

  /// The same for all rows, which are adjusted anew; nothing if the threshold is 0.
  void testAgainstThreshold(Results& results, double min_log2fc);
}
