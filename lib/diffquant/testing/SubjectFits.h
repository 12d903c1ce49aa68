#pragma once
// Protein abundances fitted with random subjects. A contrast between subjects and one within them rest on different variances, so each
// contrast gets a variance of its own, which can be moderated like a residual one: docs/derivations.md.

#include <diffquant/testing/Tester.h>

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
    std::vector<MixedJointTests> joint;
    double typical_share = missing; ///< Of the first factor in the variance of an abundance, at the proteins' median ratios.
  };

  /// By REML. The contrasts across plexes are fitted with the plexes, the last block of the model, as one more random intercept.
  /// @throws Error if the plexes cannot show how much they vary.
  [[nodiscard]] SubjectFits fitRandomSubjects(const TestInput& input, RunLog& log);
}
