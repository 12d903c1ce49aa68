#pragma once

#include <diffquant/model/Results.h>
#include <diffquant/model/RunLog.h>

namespace DiffQuant
{
  /// Tells the user the calls of each contrast at this false discovery rate, and why proteins went untested.
  /// @throws Error with the commonest reason if nothing at all was tested.
  void summariseResults(const Results& results, double fdr, RunLog& log);
}
