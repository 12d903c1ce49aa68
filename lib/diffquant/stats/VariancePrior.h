#pragma once
// Empirical Bayes priors for variances: Smyth 2004, Stat Appl Genet Mol Biol 3:3.

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  /// A variance with its degrees of freedom: an estimate (missing if df is 0), or a prior (df may be infinite).
  struct Variance
  {
    double value = missing;
    double df = 0;
  };

  /// One prior for all, from the estimates with df > 0. A single such estimate gives a prior with df 0; none, a missing one.
  [[nodiscard]] Variance fitConstantPrior(std::span<const Variance> estimates);

  /// The df-weighted mean of an estimate and its prior.
  [[nodiscard]] double posteriorVariance(const Variance& estimate, const Variance& prior);

  /// The median of the estimates with df > 0.
  [[nodiscard]] double medianVariance(std::span<const Variance> estimates);

  /// The least value that an estimate is given on the log scale, where a zero would ruin the prior.
  [[nodiscard]] double varianceFloor(std::span<const Variance> estimates);
}
