#pragma once
// Protein groups from the parents of the features.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// Fills Catalog::groups, sets every Feature::group and removes the features that belong to no single group.
  void groupProteins(Measurements& measurements, Grouping grouping, RunLog& log);
}
