#pragma once
// A prior for variances whose logarithm is linear in several predictors. Its scale and degrees of freedom are those of maximum
// likelihood: the moments of PriorFit.h are swamped by estimates with one or two degrees of freedom, and overlook a heavy upper tail.

#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant
{
  /// One prior per estimate; they share their df. `predictors` has a row per estimate, and its first column is 1. The later columns are
  /// used as far as there are 20 estimates for each. Estimates of zero do not shape the prior; if none is left, the priors are missing.
  [[nodiscard]] std::vector<Variance> fitRegressionPrior(std::span<const Variance> estimates, const Matrix& predictors);
}
