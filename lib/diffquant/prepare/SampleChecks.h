#pragma once
// Samples that are no measurement of their own: failed runs, blanks and copies. Normalisation would scale them up like any other.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Experiment.h>

namespace DiffQuant
{
  /// Names the samples that have no value, far fewer or far weaker values than the others, or mere noise, and those that are copies
  /// of each other. The limits, in docs/checks.md, are wide: the report points to what is merely odd.
  void warnOfBadSamples(const Experiment& experiment, const Design& design, RunLog& log);
}
