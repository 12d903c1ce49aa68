#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant::Deqms
{
  /// Each protein's least squares fit on the samples in which it has a value. What these cannot estimate is missing.
  struct LinearFits
  {
    std::vector<Variance> residuals;
    std::vector<double> means;
    Matrix changes;      ///< Proteins by contrasts.
    Matrix unscaled_sds; ///< Times the residual standard deviation, the standard errors of the changes.
    /// The mean square of all `joint` contrasts together: the numerator of an F statistic on `joint_rank` degrees of freedom.
    std::vector<double> joint_squares;
    int joint_rank = 0;
  };

  /// `abundances` has a column for each sample of the design.
  [[nodiscard]] LinearFits fitProteins(const Matrix& abundances, const Design& design, const Contrasts& contrasts, const Contrasts& joint,
                                       const RunLog& log);
}
