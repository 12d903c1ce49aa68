#pragma once
// The files Plain* are a slow reference for PrecisionQuant, written from docs/PrecisionQuant.md for one label-free run and fixed
// effects. They include nothing of lib/: matrices are dense, integrals are fine sums, derivatives are differences, and every fit runs
// until it stands still. This one has their arithmetic.

#include <Eigen/Core>

#include <cmath>
#include <functional>
#include <vector>

namespace Plain
{
  using Eigen::MatrixXd;
  using Eigen::VectorXd;
  using Function = std::function<double(double)>;

  struct Variance
  {
    double value = NAN;
    double df = 0;
  };

  /// The mean of the two, weighted by their degrees of freedom.
  [[nodiscard]] double moderate(const Variance& own, const Variance& prior);
  [[nodiscard]] double median(std::vector<double> values);
  [[nodiscard]] MatrixXd inverse(const MatrixXd& matrix);

  /// E f(x) for a normal x.
  [[nodiscard]] double normalMean(const Function& f, double mean, double variance);
  [[nodiscard]] double slope(const Function& f, double at);
  [[nodiscard]] double curvature(const Function& f, double at);
  /// Where f changes its sign, by bisection.
  [[nodiscard]] double root(const Function& f, double low, double high);

  [[nodiscard]] double studentP(double t, double df);
  /// The inverse of that two-sided p-value.
  [[nodiscard]] double studentQuantile(double p, double df);

  /// Repeats `step`, which returns how far it moved, until that is negligible.
  /// @throws std::runtime_error if it never is.
  void converge(const std::function<double()>& step);

  /// Weighted least squares. A value of weight 0 may be missing.
  struct Regression
  {
    Regression(const MatrixXd& x, const VectorXd& values, VectorXd weights_of_values);

    [[nodiscard]] double unscaledVariance(const VectorXd& combination) const;
    [[nodiscard]] bool canEstimate(const VectorXd& combination) const;
    /// The factor of each value in the estimate.
    [[nodiscard]] VectorXd influence(const VectorXd& combination) const;

    VectorXd weights;
    MatrixXd covariance; ///< Unscaled.
    MatrixXd solver;     ///< From the values to the coefficients.
    VectorXd coefficients;
    VectorXd fitted;
    VectorXd residuals; ///< 0 where the weight is.
    VectorXd leverages;
    Variance residual;
  };
}
