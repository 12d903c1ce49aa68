#pragma once
// The option -highlight. Its names match rows as the members of a set do.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Results.h>

namespace DiffQuant::Report
{
  /// Each row once, in the order of the names.
  [[nodiscard]] std::vector<int> findHighlights(const Results& results, std::span<const std::string> names);

  void warnOfUnknownHighlights(const Results& results, std::span<const std::string> names, RunLog& log);
}
