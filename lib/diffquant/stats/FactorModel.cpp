#include <diffquant/stats/FactorModel.h>

#include <algorithm>
#include <array>

namespace DiffQuant
{
  namespace
  {
    constexpr double rank_tolerance = 1e-9; ///< Subtracting the means leaves rounding errors of about 1e-16 per observation.

    int categoriesSpanned(const std::vector<int>& factor)
    {
      return factor.empty() ? 0 : std::ranges::max(factor) + 1;
    }
  }

  FactorModel::FactorModel(std::vector<std::vector<int>> factors, const Matrix& covariates)
      : compared_categories_(categoriesSpanned(factors.front()))
  {
    const auto largest = std::ranges::max_element(factors, {}, categoriesSpanned);
    compared_is_absorbed_ = largest == factors.begin();
    absorbed_ = std::move(*largest);
    absorbed_categories_ = categoriesSpanned(absorbed_);
    factors.erase(largest);

    std::vector<int> first_columns;
    for (const std::vector<int>& factor : factors)
    {
      first_columns.push_back(width_);
      width_ += categoriesSpanned(factor);
    }
    for (int i = 0; i < observations(); ++i)
    {
      for (int f = 0; f < length(factors); ++f) entries_.push_back({first_columns[f] + factors[f][i], 1});
      for (int k = 0; k < covariates.columns(); ++k) entries_.push_back({width_ + k, covariates(i, k)});
    }
    first_covariate_ = width_;
    width_ += covariates.columns();
    per_row_ = factors.size() + covariates.columns();
  }

  FactorFit::FactorFit(const FactorModel& model)
      : model_(model), counts_(model.absorbed_categories_), intercepts_(model.absorbed_categories_),
        z_means_(model.absorbed_categories_, model.width_), factor_(Matrix(model.width_, model.width_, 0), rank_tolerance),
        coefficients_(model.width_), positions_(model.compared_categories_, model.width_)
  {}

  void FactorFit::fit(std::span<double> y)
  {
    takeMeans_(y);
    solve_(y);
    takeResiduals_(y);
    located_ = false;
  }

  void FactorFit::takeMeans_(std::span<const double> y)
  {
    std::ranges::fill(counts_, 0);
    std::ranges::fill(intercepts_, 0);
    std::ranges::fill(z_means_.values(), 0);
    for (int i = 0; i < length(y); ++i)
    {
      if (isMissing(y[i])) continue;
      const int category = model_.absorbed_[i];
      ++counts_[category];
      intercepts_[category] += y[i];
      for (const auto& [column, value] : model_.row_(i)) z_means_(category, column) += value;
    }
    residual_df_ = 0;
    for (int category = 0; category < length(counts_); ++category)
    {
      if (counts_[category] == 0) continue;
      residual_df_ += counts_[category] - 1;
      intercepts_[category] /= counts_[category];
      for (double& sum : z_means_.row(category)) sum /= counts_[category];
    }
  }

  /// The normal equations within categories: (ZᵀZ - Σ n z̄ z̄ᵀ) β = Zᵀ(y - ȳ).
  void FactorFit::solve_(std::span<const double> y)
  {
    if (model_.width_ == 0) return;
    Matrix products = factor_.release();
    std::ranges::fill(products.values(), 0);
    std::ranges::fill(coefficients_, 0);
    for (int i = 0; i < length(y); ++i)
    {
      if (isMissing(y[i])) continue;
      const std::span<const FactorModel::Entry> row = model_.row_(i);
      for (int a = 0; a < length(row); ++a)
      {
        coefficients_[row[a].column] += row[a].value * (y[i] - intercepts_[model_.absorbed_[i]]);
        for (int b = 0; b <= a; ++b) products(row[a].column, row[b].column) += row[a].value * row[b].value;
      }
    }
    for (int category = 0; category < length(counts_); ++category)
    {
      const std::span<const double> means = z_means_.row(category);
      for (int a = 0; a < length(means); ++a)
        if (const double sum = counts_[category] * means[a]; sum != 0) // most are zero
          for (int b = 0; b <= a; ++b) products(a, b) -= sum * means[b];
    }
    factor_ = SemidefiniteCholesky(std::move(products), rank_tolerance);
    factor_.solveLower(coefficients_);
    factor_.solveUpper(coefficients_);
    residual_df_ -= factor_.rank();
    for (int category = 0; category < length(counts_); ++category) intercepts_[category] -= dot(z_means_.row(category), coefficients_);
  }

  void FactorFit::takeResiduals_(std::span<double> y)
  {
    residual_squares_ = 0;
    for (int i = 0; i < length(y); ++i)
    {
      y[i] -= intercepts_[model_.absorbed_[i]];
      for (const auto& [column, value] : model_.row_(i)) y[i] -= value * coefficients_[column];
      residual_squares_ += isMissing(y[i]) ? 0 : y[i] * y[i];
    }
  }

  /// An absorbed category is ȳ - z̄·β, and any other is one coefficient. With v that row of weights, L⁻¹v gives its variance.
  void FactorFit::locateCategories_()
  {
    for (int category = 0; category < positions_.rows(); ++category)
    {
      const std::span<double> position = positions_.row(category);
      if (model_.compared_is_absorbed_) std::ranges::copy(z_means_.row(category), position.begin());
      else
        for (int column = 0; column < length(position); ++column) position[column] = column == category ? 1 : 0;
      factor_.solveLower(position);
    }
    located_ = true;
  }

  FactorFit::Difference FactorFit::difference(int from, int to)
  {
    return contrast(std::array{Term{from, -1}, Term{to, 1}});
  }

  FactorFit::Difference FactorFit::contrast(std::span<const Term> terms)
  {
    if (!located_) locateCategories_();
    Difference found{0, 0};
    for (const auto& [category, weight] : terms)
    {
      if (model_.compared_is_absorbed_ && counts_[category] == 0) return {};
      found.value += weight * (model_.compared_is_absorbed_ ? intercepts_ : coefficients_)[category];
      if (model_.compared_is_absorbed_) found.unscaled_variance += weight * weight / counts_[category];
    }
    for (int column = 0; column < positions_.columns(); ++column)
    {
      double distance = 0;
      for (const auto& [category, weight] : terms) distance += weight * positions_(category, column);
      if (!factor_.isDependent(column)) found.unscaled_variance += distance * distance;
      else if (std::abs(distance) > 1e-6) return {};
    }
    return found;
  }

  FactorFit::Difference FactorFit::slope(int covariate) const
  {
    std::vector<double> position(model_.width_);
    position[model_.first_covariate_ + covariate] = 1;
    factor_.solveLower(position);
    for (int column = 0; column < length(position); ++column)
      if (factor_.isDependent(column) && std::abs(position[column]) > 1e-6) return {};
    return {coefficients_[model_.first_covariate_ + covariate], dot(position, position)};
  }
}
