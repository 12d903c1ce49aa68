#pragma once
// Abundances without what the model only adjusts for, as limma's removeBatchEffect gives them.

#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// Whether the design has plexes, blocks, covariates or hidden factors.
  [[nodiscard]] bool hasNuisance(const Design& design);

  /// Proteins by the tested samples. Each protein's model is fitted by least squares, and those terms are subtracted: a factor's effects
  /// sum to zero, and a covariate is brought to its mean. What the values cannot tell from the conditions and slopes stays in.
  [[nodiscard]] Matrix correctAbundances(const Results& results);
}
