#pragma once
// Coefficients of variation, by which a facility judges its work.

#include <diffquant/model/Design.h>

namespace DiffQuant
{
  /// For each condition, the standard deviation over the mean of each protein's abundances, not logged, in increasing order. A protein
  /// needs three values, or two in a condition of two samples. `abundances` are log2, proteins by the samples of `design`. Their
  /// deviations from the condition's mean are first multiplied by `widening`.
  [[nodiscard]] std::vector<std::vector<double>> coefficientsOfVariation(const Matrix& abundances, const Design& design,
                                                                         double widening = 1);

  /// Fitting plexes, blocks and covariates takes some of the noise out with them: half its variance, for pairs. This factor restores it.
  /// Missing if nothing is left.
  [[nodiscard]] double wideningAfterCorrection(const Design& design);
}
