#include "PlainMath.h"

#include <Eigen/LU>

#include <algorithm>
#include <numbers>
#include <stdexcept>

namespace Plain
{
  namespace
  {
    /// In log2. The curves bend over ten times that; a shorter one would feel the corners of the tabulated noise.
    constexpr double difference = 0.01;
    /// Keeps X'WX regular. What the values cannot estimate gets a variance near its inverse.
    constexpr double ridge = 1e-9;

    double simpson(const Function& f, double from, double to)
    {
      constexpr int intervals = 1000;
      const double width = (to - from) / intervals;
      double sum = f(from) + f(to);
      for (int i = 1; i < intervals; ++i) sum += (i % 2 == 1 ? 4 : 2) * f(from + i * width);
      return sum * width / 3;
    }
  }

  double moderate(const Variance& own, const Variance& prior)
  {
    if (own.df == 0 || std::isinf(prior.df)) return prior.value;
    return (own.df * own.value + prior.df * prior.value) / (own.df + prior.df);
  }

  double median(std::vector<double> values)
  {
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
  }

  MatrixXd inverse(const MatrixXd& matrix)
  {
    return matrix.inverse();
  }

  double normalMean(const Function& f, double mean, double variance)
  {
    constexpr int reach = 24; // to 6 standard deviations
    double sum = 0;
    double total = 0;
    for (int i = -reach; i <= reach; ++i)
    {
      const double z = i / 4.0;
      const double density = std::exp(-z * z / 2);
      sum += density * f(mean + z * std::sqrt(variance));
      total += density;
    }
    return sum / total;
  }

  double slope(const Function& f, double at)
  {
    return (f(at + difference) - f(at - difference)) / (2 * difference);
  }

  double curvature(const Function& f, double at)
  {
    return (f(at + difference) - 2 * f(at) + f(at - difference)) / (difference * difference);
  }

  double root(const Function& f, double low, double high)
  {
    const bool rises = f(low) < 0;
    while (high - low > 1e-7)
    {
      const double middle = (low + high) / 2;
      ((f(middle) < 0) == rises ? low : high) = middle;
    }
    return low;
  }

  double studentP(double t, double df)
  {
    // With t = √df tan(angle), the density is a power of the cosine.
    df = std::min(df, 1e4);
    const auto density = [&](double angle) { return std::pow(std::abs(std::cos(angle)), df - 1); };
    const double whole = std::sqrt(std::numbers::pi) / 2 * std::exp(std::lgamma(df / 2) - std::lgamma((df + 1) / 2));
    return simpson(density, std::atan(std::abs(t) / std::sqrt(df)), std::numbers::pi / 2) / whole;
  }

  double studentQuantile(double p, double df)
  {
    return std::exp(root([&](double log_t) { return studentP(std::exp(log_t), df) - p; }, -10, 20));
  }

  void converge(const std::function<double()>& step)
  {
    for (int i = 0; i < 5000; ++i)
      if (step() < 1e-5) return;
    throw std::runtime_error("The reference has not converged.");
  }

  Regression::Regression(const MatrixXd& x, const VectorXd& values, VectorXd weights_of_values) : weights(std::move(weights_of_values))
  {
    const MatrixXd weighted = x.transpose() * weights.asDiagonal();
    const VectorXd known = (weights.array() > 0).select(values, 0);
    covariance = inverse(weighted.lazyProduct(x) + ridge * MatrixXd::Identity(x.cols(), x.cols()));
    solver = covariance.lazyProduct(weighted);
    coefficients = solver.lazyProduct(known);
    fitted = x.lazyProduct(coefficients);
    residuals = (weights.array() > 0).select(values - fitted, 0);
    leverages = x.lazyProduct(solver).diagonal();
    const double df = std::round((weights.array() > 0).count() - leverages.sum());
    if (df > 0) residual = {weights.dot(residuals.cwiseAbs2()) / df, df};
  }

  double Regression::unscaledVariance(const VectorXd& combination) const
  {
    return combination.dot(covariance.lazyProduct(combination));
  }

  bool Regression::canEstimate(const VectorXd& combination) const
  {
    return unscaledVariance(combination) < 0.01 / ridge;
  }

  VectorXd Regression::influence(const VectorXd& combination) const
  {
    return solver.transpose().lazyProduct(combination);
  }
}
