#pragma once
// Calls that a slight bias would explain. The false discovery rate knows only the scatter of replicates.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// Says how many calls are under 1.2-fold and, if they are many, what -min_log2fc does. A slope counts by its change over the range
  /// of its column. The overall test has no fold change, and that of an absence is only a bound.
  void announceSmallCalls(const Results& results, const ContrastResults& contrast, double fdr, RunLog& log);

  /// Says, for the contrast that has most, how many calls would not stand if the samples had not been normalised, if they are many.
  void announceCallsOfNormalization(const Results& results, double fdr, RunLog& log);
}
