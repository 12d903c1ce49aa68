#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/PriorFit.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// The least value that an estimate is given on the log scale, where a zero would ruin the prior. The share is limma's.
    double varianceFloor(std::span<const Variance> estimates)
    {
      const double typical = medianVariance(estimates);
      return 1e-5 * (typical > 0 ? typical : 1);
    }

    std::vector<int> withDegreesOfFreedom(std::span<const Variance> estimates)
    {
      return indicesWhere(length(estimates), [&](int i) { return estimates[i].df > 0; });
    }
  }

  LogVariances::LogVariances(std::span<const Variance> estimates, double floor)
  {
    std::vector<double> values;
    RunningMean spreads;
    // The two special functions are the costly part, and neighbouring proteins mostly share their degrees of freedom.
    double df = missing;
    double bias = missing;
    double spread = missing;
    for (const Variance& estimate : estimates)
    {
      if (estimate.df != df)
      {
        df = estimate.df;
        bias = logVarianceBias(df);
        spread = logVarianceSpread(df);
      }
      values.push_back(std::max(estimate.value, floor));
      biases_.push_back(bias);
      spreads.add(spread);
    }
    logs_ = logsOf(values);
    sampling_spread_ = spreads.value();
  }

  std::vector<double> LogVariances::logsOf(std::span<const double> values) const
  {
    std::vector<double> logs(values.size());
    for (int i = 0; i < length(values); ++i) logs[i] = std::log(values[i]) - biases_[i];
    return logs;
  }

  double LogVariances::priorDf(double residual_variance) const
  {
    return dfOfLogVarianceSpread(excess(residual_variance));
  }

  Variance priorAt(double fitted_log, double prior_df)
  {
    return {std::exp(fitted_log + logVarianceBias(prior_df)), prior_df};
  }

  std::vector<Variance> fitPriors(std::span<const Variance> estimates, const TrendFitter& fit_trend)
  {
    const std::vector<int> used = withDegreesOfFreedom(estimates);
    const LogVariances variances(pick(estimates, used), varianceFloor(estimates));
    const VarianceTrend trend = fit_trend(used, variances.logs());
    double squares = 0;
    for (int i = 0; i < length(used); ++i) squares += std::pow(variances.logs()[i] - trend.fitted[used[i]], 2);
    const double df = variances.priorDf(squares / (length(used) - trend.coefficients));

    std::vector<Variance> priors;
    priors.reserve(estimates.size());
    for (const double fitted : trend.fitted) priors.push_back(priorAt(fitted, df));
    return priors;
  }

  Variance fitConstantPrior(std::span<const Variance> estimates)
  {
    const std::vector<Variance> used = pick(estimates, withDegreesOfFreedom(estimates));
    if (used.size() < 2) return {medianVariance(estimates), 0};
    const double floor = varianceFloor(estimates);
    const LogVariances variances(used, floor);
    const double df = variances.priorDf(variance(variances.logs()));
    if (!std::isinf(df)) return priorAt(mean(variances.logs()), df);

    // All proteins have one true variance, and the plain mean estimates it better than that of the logarithms.
    RunningMean pooled;
    for (const Variance& estimate : used) pooled.add(std::max(estimate.value, floor));
    return {pooled.value(), df};
  }
}
