#pragma once

#include <diffquant/methods/CommonOptions.h>
#include <diffquant/methods/deqms/Moderation.h>
#include <diffquant/quantify/Counts.h>
#include <diffquant/quantify/Summary.h>

#include <optional>

namespace DiffQuant::Deqms
{
  struct Options
  {
    ProteinTest test = ProteinTest::Deqms;
    CountCurve curve = CountCurve::Loess;
    std::optional<Summary> summary; ///< None for that of chooseSummary.
    CountOptions counts;
    Variances variances = Variances::Equal;
    bool overall = false; ///< Add the test of any difference among the conditions.
    bool interaction = false;
    CommonOptions common;
  };

  /// @throws Error if an option would have no effect.
  void checkOptions(const Options& options, const Experiment& experiment, const Design& design, const Contrasts& contrasts);
}
