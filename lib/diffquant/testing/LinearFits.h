#pragma once
// The fits of the proteins with fixed effects alone.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant
{
  /// One row or entry per protein. What its values cannot estimate is missing.
  struct LinearFits
  {
    std::vector<Variance> residuals;
    Matrix changes;      ///< Proteins by contrasts.
    Matrix unscaled_sds; ///< Times the residual standard deviation, the standard errors of the changes.
    /// The mean square of several contrasts together: the numerator of an F statistic, and its degrees of freedom.
    std::vector<double> joint_squares;
    std::vector<int> joint_ranks;

    LinearFits() = default;
    LinearFits(int proteins, int contrasts)
        : residuals(proteins), changes(proteins, contrasts), unscaled_sds(changes), joint_squares(proteins, missing), joint_ranks(proteins)
    {}
  };

  /// Without weights, on the samples in which a protein has a value. `abundances` has a column for each sample of the design.
  [[nodiscard]] LinearFits fitProteins(const Matrix& abundances, const Design& design, const Contrasts& contrasts, const Contrasts& joint,
                                       const RunLog& log);
}
