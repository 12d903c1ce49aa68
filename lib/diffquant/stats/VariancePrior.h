#pragma once
// Variances, and their shrinking towards a prior (Smyth 2004, Stat Appl Genet Mol Biol 3:3). PriorFit.h finds the prior.

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  /// A variance with its degrees of freedom: an estimate (missing if df is 0), or a prior (df may be infinite).
  struct Variance
  {
    double value = missing;
    double df = 0;
  };

  /// The df-weighted mean of an estimate and its prior.
  [[nodiscard]] double posteriorVariance(const Variance& estimate, const Variance& prior);

  /// The median of the estimates with df > 0.
  [[nodiscard]] double medianVariance(std::span<const Variance> estimates);
}
