#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LeastSquares.h>

#include <algorithm>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    constexpr double leftover = 1e-7; ///< Of a combination's size: what may be left over of an estimable one.

    std::vector<double> unitWeights(int count, std::span<const int> rows)
    {
      std::vector<double> weights(count);
      for (const int row : rows) weights[row] = 1;
      return weights;
    }

    void addScaled(std::span<double> sum, double factor, std::span<const double> values)
    {
      for (int i = 0; i < length(values); ++i) sum[i] += factor * values[i];
    }

    /// Adds weight · row rowᵀ to a lower triangle.
    void addProducts(Matrix& products, double weight, std::span<const double> row)
    {
      for (int i = 0; i < length(row); ++i)
        if (const double value = weight * row[i]; value != 0) addScaled(products.row(i), value, row.first(i + 1)); // most are zero
    }
  }

  LeastSquares::LeastSquares(const ModelMatrix& x, const std::vector<int>& rows) : LeastSquares(x, unitWeights(x.rows(), rows)) {}

  LeastSquares::LeastSquares(ModelMatrix x, std::vector<double> weights) : x_(std::move(x)), weights_(std::move(weights))
  {
    Matrix products(x_.dense().columns(), x_.dense().columns(), 0);
    for (int row = 0; row < x_.rows(); ++row)
    {
      if (weights_[row] == 0) continue;
      addProducts(products, weights_[row], x_.dense().row(row));
      ++residual_df_;
    }
    if (x_.absorbedColumns() > 0) absorb_(products);
    factor_ = SemidefiniteCholesky(std::move(products), 1e-10);
    residual_df_ -= factor_.rank();
  }

  void LeastSquares::absorb_(Matrix& products)
  {
    totals_.resize(x_.absorbedColumns());
    means_ = Matrix(x_.absorbedColumns(), products.columns(), 0);
    for (int row = 0; row < x_.rows(); ++row)
    {
      const int category = x_.categoryOf(row);
      if (category < 0) continue;
      totals_[category] += weights_[row];
      addScaled(means_.row(category), weights_[row], x_.dense().row(row));
    }
    for (int category = 0; category < length(totals_); ++category)
    {
      if (totals_[category] == 0) continue;
      for (double& sum : means_.row(category)) sum /= totals_[category];
      addProducts(products, -totals_[category], means_.row(category));
      --residual_df_;
    }
  }

  double LeastSquares::denseToBasis_(std::span<double> v) const
  {
    factor_.solveLower(v);
    double left_over = 0;
    for (int i = 0; i < length(v); ++i)
      if (factor_.isDependent(i)) left_over = std::max(left_over, std::abs(std::exchange(v[i], 0)));
    return left_over;
  }

  double LeastSquares::toBasis_(std::span<double> v) const
  {
    const int dense = x_.dense().columns();
    double left_over = 0;
    for (int category = 0; category < length(totals_); ++category)
    {
      double& own = v[dense + category];
      if (own == 0) continue;
      addScaled(v, -own, means_.row(category));
      if (totals_[category] > 0) own /= std::sqrt(totals_[category]);
      else left_over = std::max(left_over, std::abs(std::exchange(own, 0)));
    }
    return std::max(left_over, denseToBasis_(v.first(dense)));
  }

  std::vector<double> LeastSquares::toRows_(std::span<const double> basis) const
  {
    const int dense = x_.dense().columns();
    std::vector<double> coefficients(basis.begin(), basis.end());
    const std::span<double> of_dense = std::span(coefficients).first(dense);
    factor_.solveUpper(of_dense);
    for (int category = 0; category < length(totals_); ++category)
      if (double& own = coefficients[dense + category]; totals_[category] > 0)
        own = own / std::sqrt(totals_[category]) - dot(of_dense, means_.row(category));

    std::vector<double> values(x_.rows());
    for (int row = 0; row < x_.rows(); ++row)
      values[row] = dot(of_dense, x_.dense().row(row)) + (x_.categoryOf(row) < 0 ? 0 : coefficients[dense + x_.categoryOf(row)]);
    return values;
  }

  LeastSquares::Fit LeastSquares::fit(std::span<const double> y) const
  {
    Fit result{.effects = std::vector<double>(x_.columns())};
    for (int row = 0; row < x_.rows(); ++row)
    {
      if (weights_[row] == 0) continue;
      addScaled(result.effects, weights_[row] * y[row], x_.dense().row(row));
      if (x_.categoryOf(row) >= 0) result.effects[x_.dense().columns() + x_.categoryOf(row)] += weights_[row] * y[row];
    }
    toBasis_(result.effects);
    result.fitted = toRows_(result.effects);
    for (int row = 0; row < x_.rows(); ++row)
      if (weights_[row] > 0) result.residual_squares += weights_[row] * std::pow(y[row] - result.fitted[row], 2);
    return result;
  }

  std::optional<std::vector<double>> LeastSquares::weigh(std::span<const double> weights) const
  {
    std::vector<double> w(x_.columns());
    std::ranges::copy(weights, w.begin());
    const auto absorbed = w.begin() + x_.firstAbsorbed();
    std::rotate(absorbed, absorbed + x_.absorbedColumns(), w.end());
    if (toBasis_(w) > leftover * std::sqrt(dot(weights, weights))) return std::nullopt;
    return w;
  }

  std::vector<double> LeastSquares::influence(std::span<const double> basis) const
  {
    std::vector<double> factors = toRows_(basis);
    for (int row = 0; row < x_.rows(); ++row) factors[row] *= weights_[row];
    return factors;
  }

  double LeastSquares::varianceOfFitted(int row) const
  {
    const int category = x_.categoryOf(row);
    if (category >= 0 && totals_[category] == 0) return missing;
    thread_local std::vector<double> v; // this runs for every value of a study
    v.assign(x_.dense().row(row).begin(), x_.dense().row(row).end());
    if (category >= 0) addScaled(v, -1, means_.row(category));
    if (denseToBasis_(v) > leftover) return missing;
    return dot(v, v) + (category < 0 ? 0 : 1 / totals_[category]);
  }

  double LeastSquares::varianceOfFitted(std::span<const int> rows, std::span<const double> factors) const
  {
    if (rows.size() == 1) return std::pow(factors[rows.front()], 2) * varianceOfFitted(rows.front());
    std::vector<double> v(x_.dense().columns());
    double of_absorbed = 0;
    for (const int row : rows)
    {
      if (factors[row] == 0) continue;
      const int category = x_.categoryOf(row);
      addScaled(v, factors[row], x_.dense().row(row));
      if (category < 0) continue;
      if (totals_[category] == 0) return missing;
      addScaled(v, -factors[row], means_.row(category));
      for (const int other : rows) of_absorbed += x_.categoryOf(other) == category ? factors[row] * factors[other] / totals_[category] : 0;
    }
    if (denseToBasis_(v) > leftover) return missing;
    return dot(v, v) + of_absorbed;
  }

  JointHypothesis::JointHypothesis(std::vector<std::vector<double>> bases) : bases_(std::move(bases))
  {
    Matrix products(length(bases_), length(bases_));
    for (int a = 0; a < products.rows(); ++a)
      for (int b = 0; b <= a; ++b) products(a, b) = dot(bases_[a], bases_[b]);
    factor_ = SemidefiniteCholesky(std::move(products), 1e-11);
  }

  double JointHypothesis::meanSquare(std::span<const double> effects) const
  {
    std::vector<double> estimates;
    estimates.reserve(bases_.size());
    for (const std::vector<double>& basis : bases_) estimates.push_back(dot(basis, effects));
    factor_.solveLower(estimates); // those that depend on the others become zero
    return rank() > 0 ? dot(estimates, estimates) / rank() : missing;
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
