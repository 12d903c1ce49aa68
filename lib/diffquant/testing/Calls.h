#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// Tells the user the calls of each contrast at this false discovery rate, how many of them are fragile, and why proteins went
  /// untested.
  /// @throws Error with the commonest reason if nothing at all was tested.
  void announceCalls(const Results& results, double fdr, RunLog& log);
}
