#pragma once
// Our mzTab without peptides holds only the mean of a subject's technical replicates, in the first of their columns (InputColumn::mean).

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// For a file from before they were recorded: marks the repeats of its own design of which only one has values.
  void inferStoredMeans(Measurements& measurements, const Design& own_design);

  /// @throws Error if the design leaves out a part of such a mean, or keeps its parts apart. Where they were only inferred, it warns.
  void checkStoredMeans(const Measurements& measurements, const Design& design, RunLog& log);

  /// The design as the values have it, for the checks of samples: a mean is named after all its parts, and the empty ones are set aside.
  [[nodiscard]] Design describeStoredMeans(const Measurements& measurements, Design design);
}
