#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/VariancePrior.h>

#include <algorithm>

namespace DiffQuant
{
  double medianVariance(std::span<const Variance> estimates)
  {
    std::vector<double> values;
    for (const Variance& estimate : estimates)
      if (estimate.df > 0) values.push_back(estimate.value);
    return median(values);
  }

  double varianceFloor(std::span<const Variance> estimates)
  {
    const double typical = medianVariance(estimates);
    return 1e-5 * (typical > 0 ? typical : 1);
  }

  Variance fitConstantPrior(std::span<const Variance> estimates)
  {
    const double floor = varianceFloor(estimates);
    std::vector<double> floored;
    std::vector<double> logs;
    std::vector<double> spreads;
    for (const Variance& estimate : estimates)
    {
      if (!(estimate.df > 0)) continue;
      floored.push_back(std::max(estimate.value, floor));
      logs.push_back(std::log(floored.back()) - logVarianceBias(estimate.df));
      spreads.push_back(logVarianceSpread(estimate.df));
    }
    if (logs.size() < 2) return {medianVariance(estimates), 0};
    const double df = dfOfLogVarianceSpread(variance(logs) - mean(spreads));
    return {std::isinf(df) ? mean(floored) : std::exp(mean(logs) + logVarianceBias(df)), df};
  }

  double posteriorVariance(const Variance& estimate, const Variance& prior)
  {
    if (std::isinf(prior.df) || !(estimate.df > 0)) return prior.value;
    if (prior.df == 0) return estimate.value;
    return (prior.df * prior.value + estimate.df * estimate.value) / (prior.df + estimate.df);
  }
}
