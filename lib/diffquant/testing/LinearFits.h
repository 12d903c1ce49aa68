#pragma once
// The fits of the proteins with fixed effects alone.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant
{
  /// The mean square of several contrasts together: the numerator of an F statistic, and its degrees of freedom.
  struct JointFit
  {
    double mean_square = missing;
    int rank = 0;
  };

  /// One row or entry per protein. What its values cannot estimate is missing.
  struct LinearFits
  {
    std::vector<Variance> residuals;
    Matrix changes;                           ///< Proteins by contrasts.
    Matrix unscaled_sds;                      ///< Times the residual standard deviation, the standard errors of the changes.
    std::vector<std::vector<JointFit>> joint; ///< By joint test, then protein.

    LinearFits() = default;
    LinearFits(int proteins, int contrasts, int joint_tests = 0)
        : residuals(proteins), changes(proteins, contrasts), unscaled_sds(changes), joint(joint_tests, std::vector<JointFit>(proteins))
    {}
  };

  /// Without weights, on the samples in which a protein has a value. `abundances` has a column for each sample of the design.
  /// `joint` has the parts of each joint test.
  [[nodiscard]] LinearFits fitProteins(const Matrix& abundances, const Design& design, const Contrasts& contrasts,
                                       std::span<const Contrasts> joint, const RunLog& log);
}
