#pragma once

#include <diffquant/stats/Cholesky.h>
#include <diffquant/stats/ModelMatrix.h>

#include <optional>

namespace DiffQuant
{
  /// Weighted least squares on some rows of a model matrix, whose columns may depend on each other there.
  /// One object serves every response that has the same weights.
  ///
  /// It factors XᵀWX and passes over dependent columns. That is exact for what the rows can estimate, and much cheaper than a
  /// singular value decomposition when hundreds of samples give every protein its own pattern. Columns must be of similar scale.
  /// An unscaled variance is one in units of the variance of a value of weight 1.
  class LeastSquares
  {
  public:
    /// These rows have the weight 1, and the others take no part.
    LeastSquares(const ModelMatrix& x, const std::vector<int>& rows);
    /// One weight per row, near 1. Rows of weight 0 take no part.
    LeastSquares(ModelMatrix x, std::vector<double> weights);

    [[nodiscard]] int residualDf() const { return residual_df_; }
    [[nodiscard]] const std::vector<double>& weights() const { return weights_; }

    struct Fit
    {
      std::vector<double> effects; ///< The response's coordinates in an orthonormal basis of the columns.
      std::vector<double> fitted;  ///< Of every row. It means something only where the row is estimable.
      double residual_squares = 0; ///< Weighted.
    };
    /// `y` has a value for every row of the model matrix; only the rows that take part are read.
    [[nodiscard]] Fit fit(std::span<const double> y) const;

    /// The vector w for which w·effects estimates the combination of coefficients `weights` (zeros follow its end), with the unscaled
    /// variance w·w. Nothing if the rows cannot estimate it.
    [[nodiscard]] std::optional<std::vector<double>> weigh(std::span<const double> weights) const;
    /// The factor of each row's value in the estimate that `basis`, from weigh(), stands for.
    [[nodiscard]] std::vector<double> influence(std::span<const double> basis) const;

    /// The unscaled variance of a row's fitted value; missing if the rows cannot estimate it. Times its weight, that is its leverage.
    [[nodiscard]] double varianceOfFitted(int row) const;
    /// The same for the sum of some rows' fitted values, each times its entry in `factors`, which has one per row of the model.
    [[nodiscard]] double varianceOfFitted(std::span<const int> rows, std::span<const double> factors) const;

  private:
    void absorb_(Matrix& products);
    /// Solves L w = v in place, where v has the dense columns and then the absorbed ones. Returns the largest part of v that the
    /// dependent columns could not take up.
    double toBasis_(std::span<double> v) const;
    /// The same for the dense columns alone, from which the absorbed ones have been taken out.
    double denseToBasis_(std::span<double> v) const;
    /// X L⁻ᵀ w.
    [[nodiscard]] std::vector<double> toRows_(std::span<const double> basis) const;

    ModelMatrix x_;
    std::vector<double> weights_;
    std::vector<double> totals_;  ///< The sum of the weights in each absorbed column,
    Matrix means_;                ///< and the weighted means of the dense columns there.
    SemidefiniteCholesky factor_; ///< Of the dense columns' cross-products about those means.
    int residual_df_ = 0;
  };

  /// Several estimates of one model, tested together. With W their vectors from LeastSquares::weigh and z = W·effects, the squares
  /// that they explain are zᵀ(W Wᵀ)⁻z = |L⁻¹z|², where L Lᵀ = W Wᵀ.
  class JointHypothesis
  {
  public:
    explicit JointHypothesis(std::vector<std::vector<double>> bases);

    [[nodiscard]] int rank() const { return factor_.rank(); }
    /// The numerator of their F statistic; missing if there are no estimates.
    [[nodiscard]] double meanSquare(std::span<const double> effects) const;

  private:
    std::vector<std::vector<double>> bases_;
    SemidefiniteCholesky factor_;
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
