#pragma once

#include <diffquant/methods/empire/Scores.h>
#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant::Empire
{
  /// That the prior of the inflation needs.
  inline constexpr int least_proteins = 10;

  /// Each protein's inflation, shrunk towards a power of its number of peptides (after Smyth 2004), with the degrees of freedom of
  /// estimate and prior together. Missing for a protein without peptides.
  [[nodiscard]] std::vector<Variance> moderateInflation(std::span<const ProteinScore> proteins);
}
