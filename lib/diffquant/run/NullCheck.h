#pragma once
// -null_splits: the error rate on the user's own study.

#include <diffquant/methods/Method.h>

namespace DiffQuant
{
  // The diagnostic tables.
  inline constexpr const char* null_histogram_table = "null_histogram";
  inline constexpr const char* null_verdict_table = "null_verdict"; ///< One row.

  /// @throws Error if splits are asked for and the tool's options leave nothing that they could check.
  void checkNullSplits(int count, const ToolInfo& tool);

  struct SplitRequest
  {
    const Design& design; ///< Of the prepared study.
    const Contrasts& contrasts;
    int count = 0;
  };

  /// Analyses null splits with `analyser`, which is the method's and has made the results. Tells the user the outcome, and adds it
  /// to the results' diagnostics and methods paragraph.
  void measureErrorRate(Method& method, const Analyser& analyser, const SplitRequest& request, Results& results, RunLog& log);
}
