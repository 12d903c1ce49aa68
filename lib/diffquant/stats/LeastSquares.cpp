#include <diffquant/stats/LeastSquares.h>

#include <algorithm>
#include <numeric>

namespace DiffQuant
{
  double dot(std::span<const double> a, std::span<const double> b)
  {
    return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
  }

  LeastSquares::LeastSquares(const Matrix& x, std::vector<int> rows) : x_(&x), rows_(std::move(rows)), factor_(x.columns(), x.columns(), 0)
  {
    for (const int row : rows_)
      for (int i = 0; i < x.columns(); ++i)
        if (const double value = x(row, i); value != 0) // most are zero
          for (int j = 0; j <= i; ++j) factor_(i, j) += value * x(row, j);

    for (int i = 0; i < x.columns(); ++i)
    {
      const std::span<double> own = factor_.row(i);
      for (int j = 0; j < i; ++j) own[j] = factor_(j, j) > 0 ? (own[j] - dot(own.first(j), factor_.row(j))) / factor_(j, j) : 0;
      const double unexplained = own[i] - dot(own.first(i), own);
      const bool independent = unexplained > 1e-11 * std::max(1.0, own[i]);
      own[i] = independent ? std::sqrt(unexplained) : 0;
      rank_ += independent ? 1 : 0;
    }
  }

  double LeastSquares::forward_(std::vector<double>& v) const
  {
    double left_over = 0;
    for (int i = 0; i < length(v); ++i)
    {
      const double rest = v[i] - dot(factor_.row(i).first(i), v);
      if (factor_(i, i) == 0) left_over = std::max(left_over, std::abs(rest));
      v[i] = factor_(i, i) > 0 ? rest / factor_(i, i) : 0;
    }
    return left_over;
  }

  LeastSquares::Fit LeastSquares::fit(std::span<const double> y) const
  {
    const int width = x_->columns();
    Fit result{std::vector<double>(width), 0};
    for (const int row : rows_)
      for (int j = 0; j < width; ++j) result.effects[j] += (*x_)(row, j) * y[row];
    forward_(result.effects);

    std::vector<double> coefficients = result.effects;
    for (int i = width - 1; i >= 0; --i)
    {
      coefficients[i] = factor_(i, i) > 0 ? coefficients[i] / factor_(i, i) : 0;
      for (int j = 0; j < i; ++j) coefficients[j] -= factor_(i, j) * coefficients[i];
    }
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
    if (forward_(w) > 1e-7 * std::sqrt(dot(weights, weights))) return std::nullopt;
    return w;
  }
}
