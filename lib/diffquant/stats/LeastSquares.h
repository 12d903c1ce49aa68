#pragma once

#include <diffquant/stats/Cholesky.h>

#include <optional>

namespace DiffQuant
{
  /// Least squares on some rows of a model matrix, whose columns may depend on each other there.
  /// One object serves every response that was observed in the same rows.
  ///
  /// It factors XᵀX and passes over dependent columns. That is exact for what the rows can estimate, and much cheaper than a
  /// singular value decomposition when hundreds of samples give every protein its own pattern. Columns must be of similar scale.
  class LeastSquares
  {
  public:
    /// `x` must outlive the object.
    LeastSquares(const Matrix& x, std::vector<int> rows);

    [[nodiscard]] int residualDf() const { return length(rows_) - factor_.rank(); }

    struct Fit
    {
      std::vector<double> effects; ///< The response's coordinates in an orthonormal basis of the columns.
      double residual_squares = 0;
    };

    /// `y` has a value for every row of the model matrix; only the object's rows are read.
    [[nodiscard]] Fit fit(std::span<const double> y) const;

    /// The vector w for which w·effects estimates the combination of coefficients `weights` (zeros follow its end), with variance
    /// σ² w·w. Nothing if the rows cannot estimate it.
    [[nodiscard]] std::optional<std::vector<double>> weigh(std::span<const double> weights) const;

  private:
    /// Solves L w = v in place, and returns the largest part of v that the dependent columns could not take up.
    double toBasis_(std::vector<double>& v) const;

    const Matrix* x_;
    std::vector<int> rows_;
    SemidefiniteCholesky factor_; ///< Of XᵀX.
  };

  struct Line
  {
    double mean_x = 0;
    double mean_y = 0;
    double slope = 0;
    int coefficients = 1; ///< That were fitted: 1 if all x are equal.

    [[nodiscard]] double operator()(double x) const { return mean_y + slope * (x - mean_x); }
  };

  /// By least squares.
  [[nodiscard]] Line fitLine(std::span<const double> x, std::span<const double> y);
}
