#pragma once
// From any method's results to the tests of sets.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Results.h>
#include <diffquant/prepare/Prepare.h>

namespace DiffQuant
{
  struct SetLimits
  {
    int least_members = 0; ///< That were measured.
    int most_members = 0;
    double fdr = 0;
  };

  /// Fills in Results::sets, adds to the methods paragraph and tells the user the calls.
  void testSets(const ProteinSets& sets, const SetLimits& limits, const Study& study, Results& results, RunLog& log);
}
