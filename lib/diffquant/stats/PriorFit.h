#pragma once
// The fit of a prior for variances by the moments of their logarithms: Smyth 2004, Stat Appl Genet Mol Biol 3:3, section 6.2.
//
// If s² has d degrees of freedom and the true variances follow a scaled inverse χ² with scale s₀² and d₀ degrees of freedom, then
//   E[ln s²] = ln s₀² + bias(d) - bias(d₀)   and   Var[ln s²] = spread(d) + spread(d₀),
// with bias and spread as in Distributions.h. So the scatter of ln s² beyond that of sampling gives d₀, and its centre gives s₀².
// The centre may follow any trend.

#include <diffquant/stats/VariancePrior.h>

#include <functional>

namespace DiffQuant
{
  /// The logarithms of variance estimates, and what sampling adds to them.
  class LogVariances
  {
  public:
    /// All estimates have df > 0. Those below `floor` are raised to it.
    explicit LogVariances(std::span<const Variance> estimates, double floor = 0);

    /// ln s² - bias(d), one per estimate.
    [[nodiscard]] const std::vector<double>& logs() const { return logs_; }
    /// The same for other values on the same degrees of freedom.
    [[nodiscard]] std::vector<double> logsOf(std::span<const double> values) const;

    /// spread(d₀), from the variance of the logarithms around their trend.
    [[nodiscard]] double excess(double residual_variance) const { return residual_variance - sampling_spread_; }
    /// d₀; infinite if sampling explains all the scatter.
    [[nodiscard]] double priorDf(double residual_variance) const;

  private:
    std::vector<double> biases_;
    std::vector<double> logs_;
    double sampling_spread_ = missing;
  };

  /// The prior, from the trend's value of ln s² - bias(d).
  [[nodiscard]] Variance priorAt(double fitted_log, double prior_df);

  /// A regression of the log variances on something known of each protein.
  struct VarianceTrend
  {
    std::vector<double> fitted; ///< One per estimate, those without degrees of freedom included.
    int coefficients = 1;
  };

  /// Gets the estimates that have degrees of freedom, and their LogVariances::logs.
  using TrendFitter = std::function<VarianceTrend(std::span<const int> used, std::span<const double> logs)>;

  /// One prior per estimate. They share their df.
  [[nodiscard]] std::vector<Variance> fitPriors(std::span<const Variance> estimates, const TrendFitter& fit_trend);

  /// One prior for all, from the estimates with df > 0. A single such estimate gives a prior with df 0; none, a missing one.
  [[nodiscard]] Variance fitConstantPrior(std::span<const Variance> estimates);
}
