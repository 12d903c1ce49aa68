#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/NelderMead.h>
#include <diffquant/stats/RegressionPrior.h>

#include <algorithm>
#include <map>

namespace DiffQuant
{
  namespace
  {
    /// The fitted ln variance of every row, within the range that it has among the `used` ones.
    std::vector<double> fitTrend(std::span<const Variance> estimates, std::span<const int> used, const Matrix& predictors)
    {
      constexpr int estimates_per_column = 20;
      constexpr double usual_spread = 0.5; // of the true ln variances, for the weights alone
      std::vector<double> weights(estimates.size());
      std::vector<double> logs(estimates.size());
      std::map<double, std::pair<double, double>> by_df;
      for (const int i : used)
      {
        const double df = estimates[i].df;
        if (!by_df.contains(df)) by_df[df] = {logVarianceBias(df), logVarianceSpread(df)};
        logs[i] = std::log(estimates[i].value) - by_df[df].first;
        weights[i] = 1 / (by_df[df].second + usual_spread);
      }
      const Matrix x = predictors.selectColumns(indices(std::clamp(length(used) / estimates_per_column, 1, predictors.columns())));
      logs = LeastSquares(x, std::move(weights)).fit(logs).fitted;
      const auto [least, most] = std::ranges::minmax(pick(logs, used));
      for (double& each : logs) each = std::clamp(each, least, most);
      return logs;
    }

    /// The negative log-likelihood of estimates that are `prior.value` times an F variable, but for a constant.
    double misfit(std::span<const Variance> estimates, const Variance& prior)
    {
      double sum = 0;
      double df = missing;
      double constant = missing;
      for (const Variance& estimate : estimates)
      {
        if (estimate.df != df)
        {
          df = estimate.df;
          constant = std::lgamma(prior.df / 2) - std::lgamma((df + prior.df) / 2) + df / 2 * std::log(prior.df * prior.value);
        }
        sum += constant + (df + prior.df) / 2 * std::log1p(df * estimate.value / (prior.df * prior.value));
      }
      return sum;
    }
  }

  std::vector<Variance> fitRegressionPrior(std::span<const Variance> estimates, const Matrix& predictors)
  {
    const double zero = std::fmax(1e-12 * medianVariance(estimates), 1e-24);
    const std::vector<int> used = indicesWhere(length(estimates), [&](int i) { return estimates[i].df > 0 && estimates[i].value > zero; });
    std::vector<Variance> priors(estimates.size());
    if (used.empty()) return priors;
    const std::vector<double> trend = fitTrend(estimates, used, predictors);
    std::vector<Variance> relative;
    double other_df = 0;
    for (const int i : used)
    {
      relative.push_back({estimates[i].value / std::exp(trend[i]), estimates[i].df});
      other_df += estimates[i].df * (length(used) - 1) / length(used);
    }
    std::ranges::stable_sort(relative, {}, &Variance::df);

    // A weak pull towards 4 degrees of freedom keeps a short list of proteins from claiming that all share one variance.
    const auto prior_of = [](std::span<const double> logs) { return Variance{std::exp(logs[0]), 4 * std::exp(logs[1])}; };
    const auto cost = [&](std::span<const double> logs) { return misfit(relative, prior_of(logs)) + logs[1] * logs[1] / 4; };
    const Variance prior = prior_of(minimiseBySimplex(cost, {0, 0}, 0.5, 1e-3));
    for (int i = 0; i < length(priors); ++i) priors[i] = {prior.value * std::exp(trend[i]), std::min(prior.df, other_df)};
    return priors;
  }
}
