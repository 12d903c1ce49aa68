#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LeastSquares.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// The lower triangle of XᵀX.
    Matrix crossProducts(const Matrix& x, std::span<const int> rows)
    {
      Matrix products(x.columns(), x.columns(), 0);
      for (const int row : rows)
        for (int i = 0; i < x.columns(); ++i)
          if (const double value = x(row, i); value != 0) // most are zero
            for (int j = 0; j <= i; ++j) products(i, j) += value * x(row, j);
      return products;
    }
  }

  LeastSquares::LeastSquares(const Matrix& x, std::vector<int> rows)
      : x_(&x), rows_(std::move(rows)), factor_(crossProducts(x, rows_), 1e-11)
  {}

  double LeastSquares::toBasis_(std::vector<double>& v) const
  {
    factor_.solveLower(v);
    double left_over = 0;
    for (int i = 0; i < length(v); ++i)
    {
      if (!factor_.isDependent(i)) continue;
      left_over = std::max(left_over, std::abs(v[i]));
      v[i] = 0;
    }
    return left_over;
  }

  LeastSquares::Fit LeastSquares::fit(std::span<const double> y) const
  {
    Fit result{.effects = std::vector<double>(x_->columns())};
    for (const int row : rows_)
      for (int j = 0; j < x_->columns(); ++j) result.effects[j] += (*x_)(row, j) * y[row];
    toBasis_(result.effects);

    std::vector<double> coefficients = result.effects;
    factor_.solveUpper(coefficients);
    for (const int row : rows_)
    {
      const double residual = y[row] - dot(coefficients, x_->row(row));
      result.residual_squares += residual * residual;
    }
    return result;
  }

  std::optional<std::vector<double>> LeastSquares::weigh(std::span<const double> weights) const
  {
    std::vector<double> w(x_->columns());
    std::ranges::copy(weights, w.begin());
    if (toBasis_(w) > 1e-7 * std::sqrt(dot(weights, weights))) return std::nullopt;
    return w;
  }

  Line fitLine(std::span<const double> x, std::span<const double> y)
  {
    Line line{.mean_x = mean(x), .mean_y = mean(y)};
    if (std::ranges::min(x) == std::ranges::max(x)) return line;
    double products = 0;
    for (int i = 0; i < length(x); ++i) products += (x[i] - line.mean_x) * (y[i] - line.mean_y);
    line.slope = products / (variance(x) * (length(x) - 1));
    line.coefficients = 2;
    return line;
  }
}
