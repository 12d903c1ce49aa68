#pragma once
// Protein levels fitted with random subjects. A contrast between subjects and one within them rest on different variances, so each
// contrast gets a variance of its own, which can be moderated like a residual one: docs/derivations.md.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Results.h>
#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant
{
  /// One protein in one contrast; all missing if its values cannot estimate it.
  struct MixedEstimate
  {
    double change = missing;
    /// The standard error over the root of `variance`: what it would be at a residual variance of 1 and the study's typical ratios.
    double unscaled_sd = missing;
    Variance variance;  ///< To be moderated: see RemlFit::unboundedVariance. None if it has less than one degree of freedom.
    Variance as_fitted; ///< lmerTest's, for a test that is not moderated.
  };

  struct SubjectFits
  {
    std::vector<std::vector<MixedEstimate>> estimates; ///< By contrast, then protein.
    std::vector<TestResult> overall;                   ///< On request: lmerTest's F test of any difference among the conditions.
    double typical_share = missing;                    ///< Of the first factor in the variance of a level, at the proteins' median ratios.
  };

  /// By REML. `levels` are proteins by the samples of `design`, which are all tested. `factors` are the random intercepts, the
  /// subject's first.
  [[nodiscard]] SubjectFits fitRandomSubjects(const Matrix& levels, const Design& design, std::span<const Factor> factors,
                                              const Contrasts& contrasts, bool overall, const RunLog& log);
}
