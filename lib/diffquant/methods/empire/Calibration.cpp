#include <diffquant/methods/empire/Calibration.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/PriorFit.h>

#include <algorithm>

namespace DiffQuant::Empire
{
  std::vector<Variance> moderateInflation(std::span<const ProteinScore> proteins)
  {
    const std::vector<int> scored = indicesWhere(length(proteins), [&](int g) { return proteins[g].peptides > 0; });
    std::vector<Variance> estimates;
    std::vector<double> log_counts;
    for (const int g : scored)
    {
      estimates.push_back({proteins[g].inflation, proteins[g].inflation_df});
      log_counts.push_back(std::log(proteins[g].peptides));
    }
    const std::vector<Variance> priors = fitPriors(estimates, [&](std::span<const int> used, std::span<const double> logs) {
      const Line line = fitLine(pick(log_counts, used), logs);
      VarianceTrend trend{.coefficients = line.coefficients};
      for (const double log_count : log_counts) trend.fitted.push_back(line(log_count));
      return trend;
    });

    std::vector<Variance> moderated(proteins.size());
    for (int i = 0; i < length(scored); ++i)
    {
      const Variance own{estimates[i].value, std::min(estimates[i].df, proteins[scored[i]].effective_df)};
      moderated[scored[i]] = {posteriorVariance(own, priors[i]), own.df + priors[i].df};
    }
    return moderated;
  }
}
