#include <diffquant/methods/precision/Dropout.h>
#include <diffquant/stats/Matrix.h>

#include <algorithm>

namespace DiffQuant::Precision
{
  RateWeights initialRateWeights()
  {
    RateWeights weights;
    weights.fill(0.5 / (length(weights) - 1));
    weights[0] = 0.5;
    return weights;
  }

  RateWeights rateLikelihood(std::span<const int> sizes, std::span<const double> low)
  {
    RateWeights logs{};
    for (int k = 0; k < length(logs); ++k)
    {
      const double rate = dropout_rates[k];
      logs[k] = -length(low) * std::log1p(-rate);
      for (const int size : sizes) logs[k] += size * std::log1p(-rate) - std::log1p(-std::pow(rate, size));
      for (const double chance : low) logs[k] += std::log(chance + rate * (1 - chance));
    }
    const double most = std::ranges::max(logs);
    for (double& each : logs) each = std::exp(each - most);
    return logs;
  }

  RateWeights posteriorRates(const RateWeights& prior, const RateWeights& likelihood)
  {
    RateWeights weights;
    const double sum = dot(prior, likelihood);
    for (int k = 0; k < length(weights); ++k) weights[k] = prior[k] * likelihood[k] / sum;
    return weights;
  }

  double meanRate(const RateWeights& weights)
  {
    return dot(weights, dropout_rates);
  }

  RateWeights fitRateWeights(std::span<const RateWeights> likelihoods, const RateWeights& initial)
  {
    constexpr int steps = 40;
    constexpr double prior_proteins = 4; // so that no rate is ruled out
    RateWeights weights = initial;
    for (int step = 0; step < steps; ++step)
    {
      RateWeights sums{};
      for (const RateWeights& likelihood : likelihoods)
        std::ranges::transform(sums, posteriorRates(weights, likelihood), sums.begin(), std::plus());
      for (int k = 0; k < length(weights); ++k)
        weights[k] = (sums[k] + prior_proteins * initial[k]) / (length(likelihoods) + prior_proteins);
    }
    return weights;
  }
}
