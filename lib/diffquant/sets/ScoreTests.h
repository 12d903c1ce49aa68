#pragma once
// A set's score is one more row for the study's linear model. Its change must exceed both what the scatter of the samples explains and
// what a random set of as many proteins would show: docs/derivations.md.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  struct SetScores
  {
    Matrix scores; ///< Sets by samples: the mean of the scaled members less that of the other proteins.
    /// 1/m + 1/(N − m): the variance of a random set's change, over that among the proteins.
    std::vector<double> chance_factors;
    Matrix depth_shifts; ///< Like the scores: the mean of the members'.
  };

  /// By contrast, then set: statistic, df and p. `scaled` are all proteins by the samples of `model`.
  [[nodiscard]] std::vector<std::vector<SetTest>> testScores(const SetScores& sets, const Matrix& scaled, const Design& model,
                                                             const Contrasts& contrasts, const RunLog& log);
}
