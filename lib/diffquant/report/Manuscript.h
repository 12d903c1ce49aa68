#pragma once

#include <diffquant/report/Report.h>

namespace DiffQuant::Report
{
  /// Results::description, after the samples and the tool. The page ends it with the thresholds that its reader has set.
  [[nodiscard]] std::string draftAnalysis(const Results& results, const Invocation& run);

  /// The methods paragraph: the same, and the threshold of -fdr.
  [[nodiscard]] std::string draftMethods(const Results& results, const Invocation& run);
}
