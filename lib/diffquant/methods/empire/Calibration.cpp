#include <diffquant/methods/empire/Calibration.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>

#include <algorithm>

namespace DiffQuant::Empire
{
  namespace
  {
    struct Line
    {
      std::vector<double> fitted;
      double residual_variance = 0;
    };

    /// Least squares; a constant if all x are equal.
    Line fitLine(std::span<const double> x, std::span<const double> y)
    {
      const bool sloped = std::ranges::min(x) < std::ranges::max(x);
      const double mean_x = mean(x);
      const double mean_y = mean(y);
      double products = 0;
      for (int i = 0; i < length(x); ++i) products += (x[i] - mean_x) * (y[i] - mean_y);
      const double slope = sloped ? products / (variance(x) * (length(x) - 1)) : 0;
      Line line;
      for (int i = 0; i < length(x); ++i)
      {
        line.fitted.push_back(mean_y + slope * (x[i] - mean_x));
        line.residual_variance += std::pow(y[i] - line.fitted[i], 2) / (length(x) - (sloped ? 2 : 1));
      }
      return line;
    }
  }

  std::vector<Variance> moderateInflation(std::span<const ProteinScore> proteins)
  {
    std::vector<int> scored = indicesWhere(length(proteins), [&](int g) { return proteins[g].peptides != 0; });
    std::vector<Variance> estimates;
    estimates.reserve(scored.size());
    for (const int g : scored) estimates.push_back({proteins[g].inflation, proteins[g].inflation_df});

    const double floor = varianceFloor(estimates);
    std::vector<double> log_counts;
    std::vector<double> logs;
    std::vector<double> spreads;
    for (const int g : scored)
    {
      log_counts.push_back(std::log(proteins[g].peptides));
      logs.push_back(std::log(std::max(proteins[g].inflation, floor)) - logVarianceBias(proteins[g].inflation_df));
      spreads.push_back(logVarianceSpread(proteins[g].inflation_df));
    }
    const Line trend = fitLine(log_counts, logs);
    const double prior_df = dfOfLogVarianceSpread(trend.residual_variance - mean(spreads));
    const double prior_bias = logVarianceBias(prior_df);

    std::vector<Variance> moderated(proteins.size());
    for (int i = 0; i < length(scored); ++i)
      moderated[scored[i]] = {posteriorVariance(estimates[i], {std::exp(trend.fitted[i] + prior_bias), prior_df}),
                              estimates[i].df + prior_df};
    return moderated;
  }
}
