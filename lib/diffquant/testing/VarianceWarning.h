#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// For the results of a test that pools the variances: warns of the contrasts whose standard errors that makes too small, with the
  /// cause and the tools that allow for it. With `own_subject_model`, the test has taken recurring subjects as random without being told.
  void warnOfUnequalVariances(const Results& results, bool own_subject_model, RunLog& log);
}
