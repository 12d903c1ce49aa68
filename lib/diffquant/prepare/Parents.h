#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// Settles what Feature::parents means for this analysis, and clears the other lists. With `all_parents` it is every protein that
  /// the peptide occurs in. Otherwise it stays the other program's group, and the features that this program calls shared are removed.
  /// Follows gatherSamples.
  void chooseParents(Measurements& measurements, bool all_parents, RunLog& log);
}
