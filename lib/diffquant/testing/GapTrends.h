#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// A slope rests on the values that there are, so it misses a protein that vanishes above some dose. This flags the rows of slopes
  /// whose gaps lie towards one end, by the trend test of Cochran and Armitage within conditions and plexes.
  void flagGapTrends(Results& results, RunLog& log);
}
