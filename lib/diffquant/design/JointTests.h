#pragma once
// The F tests. Each asks whether the conditions' means deviate from a simpler model: one mean for all, or a sum of two factors' effects.

#include <diffquant/model/Design.h>

namespace DiffQuant
{
  /// The weights of one condition's mean less what the simpler model predicts for it from the conditions `known`, which may include it.
  /// Empty if they predict nothing, or whatever it is.
  [[nodiscard]] std::vector<double> deviationOf(const Contrast& joint, int conditions, int condition, std::span<const int> known);

  /// Those of all conditions from all, under the label of the joint test. It holds that they are zero.
  [[nodiscard]] Contrasts listDeviations(const Contrast& joint, int conditions);

  /// Contrasts that say the same, and as few conditions in each as can be.
  [[nodiscard]] Contrasts partsOfJointTest(const Contrast& joint, const Design& design);

  /// The same as orthonormal rows over Design::testedColumns(), so that nothing depends on the order of the conditions.
  [[nodiscard]] Matrix hypothesisOf(const Contrast& joint, const Design& design);

  /// The contrasts, followed by the joint tests that are asked for. @throws Error if the design has no room for them.
  [[nodiscard]] Contrasts withJointTests(Contrasts contrasts, const Design& design, bool overall, bool interaction);

  [[nodiscard]] Contrasts jointTestsAmong(Contrasts contrasts);
  [[nodiscard]] Contrasts withoutJointTests(Contrasts contrasts);
}
