#pragma once
// A set's score is one more row for the study's linear model. Its change must exceed both what the scatter of the samples explains and
// what a random set of as many proteins would show: docs/derivations.md.

#include <diffquant/base/RunLog.h>
#include <diffquant/sets/Scaling.h>

namespace DiffQuant
{
  struct SetScores
  {
    Matrix scores; ///< Sets by samples: the mean of the scaled members less that of the other proteins.
    /// 1/m + 1/(N − m): the variance of a random set's change, over that among the proteins.
    std::vector<double> chance_factors;
    std::vector<std::vector<int>> places; ///< Of each set's members among the proteins.
  };

  /// By contrast, then set: statistic, df and p.
  [[nodiscard]] std::vector<std::vector<SetTest>> testScores(const SetScores& sets, const VisitMeans& study,
                                                             const ScaledAbundances& proteins, const Contrasts& contrasts,
                                                             const RunLog& log);
}
