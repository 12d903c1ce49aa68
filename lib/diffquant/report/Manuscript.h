#pragma once

#include <diffquant/report/Report.h>

namespace DiffQuant::Report
{
  /// The methods paragraph: Results::description, framed by the samples, the tool and the threshold.
  [[nodiscard]] std::string draftMethods(const Results& results, const Invocation& run);
}
