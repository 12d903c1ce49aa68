#pragma once
// The reference's weights: an abundance's variance is the sample's factor × (that from its ions + 4 τ²).

#include "PlainStudy.h"

namespace Plain
{
  struct Weighting
  {
    double shared = 0; ///< 4 τ².
    VectorXd factors;  ///< By sample.

    /// With mean 1 over the values, and 0 where there is none.
    [[nodiscard]] VectorXd of(const Protein& protein) const;
  };

  /// For studies whose noisy samples share no batch.
  [[nodiscard]] Weighting learnWeighting(const Study& study);
}
