#include <diffquant/stats/WeightedFit.h>

#include <algorithm>
#include <utility>

namespace DiffQuant
{
  WeightedFit::WeightedFit(const Matrix& x, std::vector<double> weights, std::span<const double> y)
      : x_(&x), weights_(std::move(weights)), coefficients_(x.columns())
  {
    Matrix products(x.columns(), x.columns(), 0);
    for (int row = 0; row < x.rows(); ++row)
      for (int i = 0; i < x.columns() && weights_[row] > 0; ++i)
        if (const double value = weights_[row] * x(row, i); value != 0) // most are zero
        {
          coefficients_[i] += value * y[row];
          for (int j = 0; j <= i; ++j) products(i, j) += value * x(row, j);
        }
    factor_ = SemidefiniteCholesky(std::move(products), 1e-10);
    factor_.solveLower(coefficients_);
    factor_.solveUpper(coefficients_);
  }

  double WeightedFit::squares(std::span<const double> weights, std::span<const double> y) const
  {
    double sum = 0;
    for (int row = 0; row < x_->rows(); ++row)
      if (weights[row] > 0) sum += weights[row] * std::pow(y[row] - fitted(row), 2);
    return sum;
  }

  std::optional<WeightedFit::Estimate> WeightedFit::estimate(std::span<const double> combination) const
  {
    std::vector<double> basis(x_->columns());
    std::ranges::copy(combination, basis.begin());
    factor_.solveLower(basis);
    const double tolerance = 1e-7 * std::sqrt(dot(combination, combination));
    for (int i = 0; i < length(basis); ++i)
      if (factor_.isDependent(i) && std::abs(std::exchange(basis[i], 0)) > tolerance) return std::nullopt;
    const double variance = dot(basis, basis);
    return Estimate{dot(combination, coefficients_), variance, std::move(basis)};
  }

  std::vector<double> WeightedFit::influence(const Estimate& estimate) const
  {
    std::vector<double> direction = estimate.basis;
    factor_.solveUpper(direction);
    std::vector<double> factors(weights_.size());
    for (int row = 0; row < x_->rows(); ++row)
      if (weights_[row] > 0) factors[row] = weights_[row] * dot(direction, x_->row(row));
    return factors;
  }

  double jointSquares(std::span<const WeightedFit::Estimate> estimates)
  {
    Matrix covariance(length(estimates), length(estimates));
    std::vector<double> values;
    for (int a = 0; a < covariance.rows(); ++a)
    {
      values.push_back(estimates[a].value);
      for (int b = 0; b <= a; ++b) covariance(a, b) = dot(estimates[a].basis, estimates[b].basis);
    }
    SemidefiniteCholesky(std::move(covariance), 1e-11).solveLower(values);
    return dot(values, values);
  }
}
