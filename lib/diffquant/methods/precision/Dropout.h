#pragma once
// A whole protein can be missing from a sample for reasons other than a slightly lower abundance: some patients lack it, or it failed the
// search's protein filter. Each protein has its own rate of such dropouts. The replicates of all proteins show how the rates are
// distributed, and that keeps "three of three against none of three" as unremarkable as it is in the study at hand.

#include <array>
#include <span>

namespace DiffQuant::Precision
{
  inline constexpr std::array dropout_rates{0.0, 0.02, 0.06, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99};

  /// A probability or a likelihood for each of the dropout_rates.
  using RateWeights = std::array<double, dropout_rates.size()>;

  /// Before the study is seen: half of the proteins never drop out.
  [[nodiscard]] RateWeights initialRateWeights();

  /// The likelihood of a protein's pattern in the conditions where it has a value, given that it has one. `sizes` are their numbers of
  /// samples, and `low` has for each absence among those the chance that the protein's abundance alone would cause it.
  [[nodiscard]] RateWeights rateLikelihood(std::span<const int> sizes, std::span<const double> low);

  /// The product, scaled to sum to 1.
  [[nodiscard]] RateWeights posteriorRates(const RateWeights& prior, const RateWeights& likelihood);
  [[nodiscard]] double meanRate(const RateWeights& weights);

  /// The distribution of the rates among these proteins, by expectation-maximisation. It leans on `initial`.
  [[nodiscard]] RateWeights fitRateWeights(std::span<const RateWeights> likelihoods, const RateWeights& initial);
}
