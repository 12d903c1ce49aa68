#pragma once
// Whether a design can tell a contrast from the rest of its model.

#include <diffquant/model/Design.h>

namespace DiffQuant
{
  /// Whether every contrast can be told apart from the design's blocks and covariates, and every slope from the conditions too.
  [[nodiscard]] bool isEstimable(const Design& design, const Contrasts& contrasts);

  /// @throws Error, naming the columns and the contrast, if that is not so.
  void refuseConfounding(const Design& design, const Contrasts& contrasts);

  /// @throws Error if a joint test among the contrasts cannot be told apart from the rest of the model.
  void refuseConfoundedJointTests(const Design& design, const Contrasts& contrasts);
}
