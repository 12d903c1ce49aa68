#pragma once
// The variances that the contrasts are tested against. With fixed effects alone, one serves all; with random subjects, each has its own.

#include <diffquant/methods/deqms/Options.h>

namespace DiffQuant::Deqms
{
  struct Stratum
  {
    LinearFits fits;
    Moderation moderation;
  };

  struct MixedStrata
  {
    std::vector<Stratum> strata;     ///< One per contrast, which is its only one.
    std::vector<TestResult> overall; ///< For Options::overall. It spans strata, and so is not moderated.
  };

  /// The contrasts `across` are fitted with the plexes, the last block of `model`, as a random intercept.
  /// @throws Error if the plexes cannot show how much they vary, or a contrast has no replicates.
  [[nodiscard]] MixedStrata fitMixedStrata(const Matrix& abundances, const Design& model, const Contrasts& contrasts,
                                           std::span<const int> across, std::span<const double> counts, const Options& options,
                                           RunLog& log);
}
