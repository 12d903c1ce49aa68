#pragma once
// From the input's columns to the design's samples.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Experiment.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// Takes log2 of what gatherSamples has left, and stacks isobaric fractions into one RunMatrix per run. Runs, and the columns of
  /// each, follow the order of the design's samples. Warns of bad samples. @throws Error if no feature is left.
  [[nodiscard]] Experiment assembleExperiment(Measurements measurements, const Design& design, RunLog& log);
}
