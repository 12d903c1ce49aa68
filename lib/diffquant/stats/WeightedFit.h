#pragma once

#include <diffquant/stats/Cholesky.h>

#include <optional>

namespace DiffQuant
{
  /// Weighted least squares of one response, on a model matrix whose columns may depend on each other.
  class WeightedFit
  {
  public:
    /// `x` must outlive the object. Rows of weight 0 take no part, and their `y` is not read. Weights should be near 1.
    WeightedFit(const Matrix& x, std::vector<double> weights, std::span<const double> y);

    [[nodiscard]] int rank() const { return factor_.rank(); }
    /// It means something only where the row is estimable.
    [[nodiscard]] double fitted(int row) const { return dot(coefficients_, x_->row(row)); }
    /// The sum of the squared residuals of `y`, under these weights.
    [[nodiscard]] double squares(std::span<const double> weights, std::span<const double> y) const;

    struct Estimate
    {
      double value = 0;
      double unscaled_variance = 0; ///< In units of the variance of a value of weight 1.
      std::vector<double> basis;    ///< The products of two of these are the unscaled covariance of their estimates.
    };

    /// Of a combination of the coefficients (zeros follow its end). Nothing if the rows cannot estimate it.
    [[nodiscard]] std::optional<Estimate> estimate(std::span<const double> combination) const;
    /// The factor of each row's value in the estimate.
    [[nodiscard]] std::vector<double> influence(const Estimate& estimate) const;

  private:
    const Matrix* x_;
    std::vector<double> weights_;
    SemidefiniteCholesky factor_; ///< Of XᵀWX.
    std::vector<double> coefficients_;
  };

  /// The sum of squares that some estimates of one fit explain together: the numerator of their F statistic, times its degrees of freedom.
  [[nodiscard]] double jointSquares(std::span<const WeightedFit::Estimate> estimates);
}
