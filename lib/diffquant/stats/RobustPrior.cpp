#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/LimmaPriors.h>
#include <diffquant/stats/PriorFit.h>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <numbers>

namespace DiffQuant
{
  namespace
  {
    // The shares clamped at either end.
    constexpr double lower_tail = 0.05;
    constexpr double upper_tail = 0.10;

    struct Moments
    {
      double mean;
      double variance;
    };

    Moments winsorizedMoments(std::vector<double> logs)
    {
      std::ranges::sort(logs);
      const double low = quantileOfSorted(logs, lower_tail);
      const double high = quantileOfSorted(logs, 1 - upper_tail);
      for (double& value : logs) value = std::clamp(value, low, high);
      return {mean(logs), variance(logs)};
    }

    /// Of ln F clamped in the same way, integrating over F / (1 + F).
    Moments expectedMoments(double df, double prior_df)
    {
      const double low = fQuantile(lower_tail, df, prior_df, Tail::Lower);
      const double high = fQuantile(upper_tail, df, prior_df, Tail::Upper);
      const auto moment = [&](double centre, int power) {
        const auto term = [&](double f) { return std::pow(std::log(f) - centre, power); };
        const auto integrand = [&](double u) { return term(u / (1 - u)) * fDensity(u / (1 - u), df, prior_df) / ((1 - u) * (1 - u)); };
        return lower_tail * term(low) + upper_tail * term(high) +
               boost::math::quadrature::gauss<double, 128>::integrate(integrand, low / (1 + low), high / (1 + high));
      };
      const double centre = moment(0, 1);
      return {centre, moment(centre, 2)};
    }

    /// The prior df, at least `least`, at which the clamped logarithms would have this variance.
    double matchPriorDf(double observed, double df, double least)
    {
      const auto excess = [&](double inverse) { return expectedMoments(df, inverse > 0 ? 1 / inverse : infinite).variance - observed; };
      if (excess(1 / least) <= 0) return least;
      std::uintmax_t rounds = 100;
      const auto [low, high] =
          boost::math::tools::toms748_solve(excess, 0.0, 1 / least, boost::math::tools::eps_tolerance<double>(36), rounds);
      return 2 / (low + high);
    }

    /// The variance on `df` degrees of freedom that is as extreme under the prior as the estimate is on its own.
    double rescaleToDf(const Variance& estimate, const Variance& prior, double df)
    {
      if (estimate.df == df) return estimate.value;
      const double f = estimate.value / prior.value;
      const Tail tail = fTail(f, estimate.df, prior.df) < 0.5 ? Tail::Upper : Tail::Lower;
      return prior.value * fQuantile(std::max(fTail(f, estimate.df, prior.df, tail), 1e-300), df, prior.df, tail);
    }

    /// ln of the upper tail of F, from its leading term where the tail itself underflows.
    double logUpperTail(double f, double df1, double df2)
    {
      if (const double tail = fTail(f, df1, df2); tail > 1e-290) return std::log(tail);
      const double x = df2 / (df2 + df1 * f);
      const double a = df2 / 2;
      const double b = df1 / 2;
      return a * std::log(x) + (b - 1) * std::log1p(-x) - std::log(a) + std::lgamma(a + b) - std::lgamma(a) - std::lgamma(b);
    }

    /// For variance ratios in decreasing order: the probability that each is no outlier, its tail over the tail that its rank implies.
    std::vector<double> inlierProbabilities(const std::vector<double>& ratios, double df, double prior_df)
    {
      std::vector<double> probabilities;
      for (const double ratio : ratios)
      {
        const auto [first, last] = std::equal_range(ratios.begin(), ratios.end(), ratio, std::greater());
        const double above = static_cast<double>(first - ratios.begin()) + static_cast<double>(last - first) / 2;
        probabilities.push_back(std::min(1.0, fTail(ratio, df, prior_df) * length(ratios) / above));
      }
      return probabilities;
    }

    /// The prior df of each of the ratios, which are in decreasing order.
    std::vector<double> discountOutliers(const std::vector<double>& ratios, double df, double prior_df)
    {
      const std::vector<double> inlier = inlierProbabilities(ratios, df, prior_df);
      std::vector<double> dfs(ratios.size(), prior_df);
      if (*std::ranges::min_element(inlier) == 1) return dfs;
      if (std::isinf(prior_df))
        for (int i = 0; i < length(dfs); ++i) dfs[i] = inlier[i] < 1 ? inlier[i] * length(dfs) * df : infinite;
      else
      {
        double outlier_df = prior_df; // two steps towards the df at which the largest ratio would be the median
        for (int step = 0; step < 2; ++step) outlier_df *= -std::numbers::ln2 / logUpperTail(ratios.front(), df, outlier_df);
        std::vector<double> running_means;
        double sum = 0;
        for (int i = 0; i < length(dfs); ++i)
        {
          dfs[i] = std::lerp(outlier_df, prior_df, inlier[i]);
          sum += dfs[i];
          running_means.push_back(sum / (i + 1));
        }
        const auto least = std::ranges::min_element(running_means);
        std::fill_n(dfs.begin(), least - running_means.begin() + 1, *least);
      }
      for (int i = 1; i < length(dfs); ++i) dfs[i] = std::max(dfs[i], dfs[i - 1]);
      return dfs;
    }
  }

  std::vector<Variance> fitRobustPrior(std::span<const Variance> estimates)
  {
    const double typical = medianVariance(estimates);
    std::vector<int> used = indicesWhere(length(estimates), [&](int i) { return estimates[i].df != 0; });
    std::vector<Variance> floored;
    floored.reserve(used.size());
    for (const int i : used) floored.push_back({std::max(estimates[i].value, 1e-12 * typical), estimates[i].df});
    const Variance plain = fitConstantPrior(floored);
    std::vector<Variance> priors(estimates.size(), plain);
    if (used.size() < 10) return priors;

    const double df = std::ranges::max(floored, {}, &Variance::df).df;
    std::vector<double> logs;
    logs.reserve(used.size());
    for (const Variance& estimate : floored) logs.push_back(std::log(rescaleToDf(estimate, plain, df)));
    const Moments observed = winsorizedMoments(logs);
    const bool no_excess = observed.variance <= expectedMoments(df, infinite).variance;
    if (!no_excess && std::isinf(plain.df)) return priors;
    const double prior_df = no_excess ? infinite : matchPriorDf(observed.variance, df, plain.df);
    const double log_scale = observed.mean - expectedMoments(df, prior_df).mean;
    std::ranges::fill(priors, Variance{std::exp(log_scale), prior_df});

    std::vector<int> order = indices(length(used));
    std::ranges::stable_sort(order, std::greater(), [&](int i) { return logs[i]; });
    std::vector<double> ratios;
    ratios.reserve(order.size());
    for (const int i : order) ratios.push_back(std::exp(logs[i] - log_scale));
    const std::vector<double> dfs = discountOutliers(ratios, df, prior_df);
    for (int rank = 0; rank < length(order); ++rank) priors[used[order[rank]]].df = dfs[rank];
    return priors;
  }
}
