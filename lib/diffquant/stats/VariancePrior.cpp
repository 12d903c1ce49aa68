#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant
{
  double medianVariance(std::span<const Variance> estimates)
  {
    std::vector<double> values;
    for (const Variance& estimate : estimates)
      if (estimate.df > 0) values.push_back(estimate.value);
    return median(values);
  }

  double posteriorVariance(const Variance& estimate, const Variance& prior)
  {
    if (std::isinf(prior.df) || !(estimate.df > 0)) return prior.value;
    if (prior.df == 0) return estimate.value;
    return (prior.df * prior.value + estimate.df * estimate.value) / (prior.df + estimate.df);
  }
}
