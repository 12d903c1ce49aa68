#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/EigenView.h>
#include <diffquant/stats/Reml.h>
#include <diffquant/stats/RemlSearch.h>

#include <algorithm>
#include <bitset>

namespace DiffQuant
{
  namespace
  {
    using Ratios = MixedEquations::Ratios;

    /// The leading square of a symmetric matrix times a vector, which often has many zeros.
    std::vector<double> times(const Matrix& symmetric, std::span<const double> vector)
    {
      std::vector<double> product(vector.size());
      for (int i = 0; i < length(vector); ++i)
        if (vector[i] != 0) view(product) += vector[i] * view(symmetric.row(i).first(vector.size()));
      return product;
    }

    /// The inverse on the eigenvectors whose values exceed `least`.
    Matrix pseudoInverse(const SymmetricEigen& axes, double least)
    {
      const int size = length(axes.values);
      Matrix inverse(size, size, 0);
      for (int k = 0; k < size; ++k)
      {
        const auto axis = view(axes.vectors).col(k);
        if (axes.values[k] > least) view(inverse) += axis.lazyProduct(axis.transpose()) / axes.values[k];
      }
      return inverse;
    }

    /// The deviance can have several minima when a variance rests on few categories of unequal size, so the search starts from the
    /// moment estimates and from equal variances; in small layouts also from each corner.
    std::vector<Ratios> startingPoints(const Ratios& moments, int factors, int residual_df)
    {
      std::vector<Ratios> starts{moments, {1, 1, 1}};
      for (unsigned corner = 0; corner < (1U << factors) && residual_df <= 40; ++corner)
      {
        Ratios& start = starts.emplace_back();
        for (int j = 0; j < factors; ++j) start[j] = std::bitset<max_random_factors>(corner)[j] ? 100 : 0;
      }
      return starts;
    }
  }

  MixedModelData observedRows(std::span<const double> y, std::span<const int> rows, const MixedModelData& model)
  {
    MixedModelData data{pick(y, rows), model.x.selectRows(rows), model.wanted, {}};
    const double centre = mean(data.y);
    for (double& value : data.y) value -= centre;
    for (const std::vector<int>& factor : model.factors) data.factors.push_back(pick(factor, rows));
    return data;
  }

  RemlFit::RemlFit(const MixedModelData& data, const Ratios& ratios)
      : factors_(length(data.factors)), wanted_(data.wanted), status_(Status::NoResidualDf), ratios_(ratios)
  {
    const MixedEquations equations(data);
    solve_(equations, equations.evaluate(ratios_, true).products);
    findAliases_(equations);
  }

  RemlFit::RemlFit(const MixedModelData& data) : factors_(length(data.factors)), wanted_(data.wanted)
  {
    const MixedEquations equations(data);
    residual_df_ = equations.residualDf();
    MixedEquations::Evaluation fit = equations.evaluate(ratios_, true);
    solve_(equations, std::move(fit.products));
    findAliases_(equations);
    if (residual_df_ == 0)
    {
      status_ = Status::NoResidualDf;
      return;
    }
    if (!(fit.squares.value > 1e-13 * dot(data.y, data.y) + 1e-24)) // what rounding leaves of an exact fit
    {
      status_ = Status::ExactFit;
      residual_variance_ = 0;
      return;
    }
    if (factors_ > 0)
    {
      saturated_ = equations.isSaturated();
      minimize_(equations, estimateMoments_(fit));
      fit = equations.evaluate(ratios_, true);
      solve_(equations, std::move(fit.products));
    }
    const MixedEquations::Function deviance = remlDeviance(fit, residual_df_);
    squares_ = fit.squares;
    log_determinant_ = fit.log_determinant;
    residual_variance_ = squares_.value / residual_df_;
    deviance_ = deviance.value;
    if (status_ == Status::Converged) invertInformation_(equations, deviance);
  }

  Ratios RemlFit::estimateMoments_(const MixedEquations::Evaluation& least_squares)
  {
    // With P the projection on the residuals e, and K_j = Z_j Z_jᵀ or I: E eᵀK_j e = Σ_k tr(P K_j P K_k) σ_k².
    // The traces and the quadratic forms are the derivatives at γ = 0.
    Matrix traces(factors_ + 1, factors_ + 1, residual_df_);
    std::vector<double> forms(factors_ + 1, least_squares.squares.value);
    for (int j = 0; j < factors_; ++j)
    {
      for (int k = 0; k < factors_; ++k) traces(j, k) = -least_squares.log_determinant.hessian(j, k);
      traces(j, factors_) = traces(factors_, j) = least_squares.log_determinant.slope[j];
      forms[j] = -least_squares.squares.slope[j];
    }
    const SymmetricEigen axes = decomposeSymmetric(traces);
    const double least = 1e-10 * axes.values.back();
    for (int k = 0; k <= factors_ && axes.values[k] <= least; ++k) ridges_.push_back(axes.vectors.column(k));

    const std::vector<double> variances = times(pseudoInverse(axes, least), forms);
    const double residual = std::max(variances.back(), 0.01 * forms.back() / residual_df_);
    Ratios ratios{};
    for (int j = 0; j < factors_; ++j) ratios[j] = variances[j] > 1e-9 * residual ? variances[j] / residual : 0;
    return ratios;
  }

  void RemlFit::minimize_(const MixedEquations& equations, const Ratios& moments)
  {
    RemlOptimum best;
    for (const Ratios& start : startingPoints(moments, factors_, residual_df_))
    {
      const RemlOptimum found = descendDeviance(equations, factors_, start);
      // Among minima that are equal but for rounding, the first that converged wins.
      const double margin = found.converged && !best.converged ? 1e-7 : -1e-7;
      if (found.deviance < best.deviance + margin) best = found;
    }
    ratios_ = best.ratios;
    // In a saturated layout the deviance flattens as the residual variance goes to zero, and rounding may end the search early.
    if (std::ranges::max(ratios_) > (saturated_ ? 0.01 : 0.99) * max_variance_ratio) status_ = Status::ExactFit;
    else if (!best.converged) status_ = Status::NotConverged;
  }

  void RemlFit::solve_(const MixedEquations& equations, std::vector<Matrix> products)
  {
    products_ = std::move(products);
    // An aliased coefficient is set apart, with an information of 1 and a covariance of 0.
    Matrix information = toMatrix(view(products_[0]).topLeftCorner(wanted_, wanted_));
    Matrix identity = toMatrix(Eigen::MatrixXd::Identity(wanted_, wanted_));
    for (int a = 0; a < wanted_; ++a)
    {
      if (!equations.isAliased(a)) continue;
      view(information).row(a).setZero();
      view(information).col(a).setZero();
      information(a, a) = 1;
      identity(a, a) = 0;
    }
    covariance_ = solvePositiveDefinite(information, identity);
    coefficients_ = times(covariance_, products_[0].row(wanted_).first(wanted_));
  }

  void RemlFit::findAliases_(const MixedEquations& equations)
  {
    for (int a = 0; a < wanted_; ++a)
    {
      if (!equations.isAliased(a)) continue;
      aliases_.push_back(times(covariance_, products_[0].row(a).first(wanted_)));
      aliases_.back()[a] = -1;
    }
  }

  void RemlFit::invertInformation_(const MixedEquations& equations, const MixedEquations::Function& deviance)
  {
    Eigen::VectorXd scale(factors_); // makes the eigenvalues comparable, and takes out the ratios at zero
    for (int j = 0; j < factors_; ++j) scale[j] = ratios_[j] > 0 ? ratios_[j] + 1 / equations.meanCategorySize(j) : 0;
    const Eigen::MatrixXd scaling = scale.lazyProduct(scale.transpose());
    Matrix hessian = deviance.hessianOf(indices(factors_));
    view(hessian).array() *= scaling.array();
    inverse_hessian_ = pseudoInverse(decomposeSymmetric(hessian), 1e-8);
    view(inverse_hessian_).array() *= scaling.array();
  }

  double RemlFit::satterthwaiteDf_(const Ratios& log_slopes) const
  {
    if (status_ != Status::Converged) return status_ == Status::NoResidualDf ? 0 : missing;
    for (const std::vector<double>& ridge : ridges_)
    {
      double change = ridge.back(); // of the estimate's variance along the ridge
      for (int j = 0; j < factors_; ++j) change += log_slopes[j] * (ridge[j] - ratios_[j] * ridge.back());
      if (std::abs(change) > 1e-6) return missing;
    }
    // 2/ν is the variance of ln(σ² v): the share of σ² at known γ, plus that of γ with σ² profiled out.
    std::vector<double> slopes(factors_);
    for (int j = 0; j < factors_; ++j) slopes[j] = log_slopes[j] + squares_.slope[j] / squares_.value;
    return residual_df_ / (1 + residual_df_ * dot(slopes, times(inverse_hessian_, slopes)));
  }

  LinearEstimate RemlFit::estimate(std::span<const double> weights) const
  {
    const double size = std::sqrt(dot(weights, weights));
    for (const std::vector<double>& alias : aliases_)
      if (std::abs(dot(weights, alias)) > 1e-6 * size) return {};
    const std::vector<double> loadings = times(covariance_, weights);
    const double variance = dot(weights, loadings);
    return {dot(weights, coefficients_), variance, satterthwaiteDf_(logSlopes_(loadings, variance))};
  }

  Ratios RemlFit::logSlopes_(std::span<const double> loadings, double variance) const
  {
    Ratios log_slopes{};
    for (int j = 0; j < factors_; ++j) log_slopes[j] = -dot(loadings, times(products_[j + 1], loadings)) / variance;
    return log_slopes;
  }

  Variance RemlFit::unboundedVariance(std::span<const double> weights) const
  {
    // As in satterthwaiteDf_, with tr(P K_j) and tr(P K_j P K_k), the derivatives of the determinant, in place of the observed squares'.
    const std::vector<double> loadings = times(covariance_, weights);
    const double unscaled = dot(weights, loadings);
    const Ratios log_slopes = logSlopes_(loadings, unscaled);
    const auto& traces = log_determinant_.slope;
    std::vector<double> slopes(factors_);
    std::vector<double> gradient(factors_); // of the deviance; zero unless the ratio is at its bound
    Matrix information(factors_, factors_);
    for (int j = 0; j < factors_; ++j)
    {
      const double unit = 1 + ratios_[j]; // makes the eigenvalues comparable
      slopes[j] = unit * (log_slopes[j] - traces[j] / residual_df_);
      gradient[j] = unit * (traces[j] + residual_df_ * squares_.slope[j] / squares_.value);
      for (int k = 0; k < factors_; ++k)
        information(j, k) = unit * (1 + ratios_[k]) * (-log_determinant_.hessian(j, k) - traces[j] * traces[k] / residual_df_);
    }
    const std::vector<double> sensitivity = times(pseudoInverse(decomposeSymmetric(information), 1e-8), slopes);
    const double df = residual_df_ / (1 + residual_df_ * dot(slopes, sensitivity));
    double factor = 1 - dot(gradient, sensitivity);
    // In an unbalanced layout the step can overshoot zero. It ends where chance would take a variance once in a thousand times.
    if (factor < 1 - 1e-6) factor = std::max(factor, fQuantile(0.001, df, infinite, Tail::Lower));
    return {factor * unscaled * residual_variance_, df};
  }

  Matrix RemlFit::spreadOf_(const Matrix& rows) const
  {
    Matrix spread(rows.rows(), rows.rows());
    for (int a = 0; a < rows.rows(); ++a)
    {
      const std::vector<double> loadings = times(covariance_, rows.row(a));
      for (int b = 0; b < rows.rows(); ++b) spread(a, b) = dot(rows.row(b), loadings);
    }
    return spread;
  }

  double RemlFit::fStatistic(const Matrix& hypothesis) const
  {
    if (estimablePart_(hypothesis).rows() < hypothesis.rows()) return missing;
    Matrix estimates(hypothesis.rows(), 1);
    for (int a = 0; a < hypothesis.rows(); ++a) estimates(a, 0) = dot(hypothesis.row(a), coefficients_);
    const Matrix solved = solvePositiveDefinite(spreadOf_(hypothesis), estimates);
    return dot(estimates.values(), solved.values()) / (hypothesis.rows() * residual_variance_);
  }

  Matrix RemlFit::estimablePart_(const Matrix& hypothesis) const
  {
    // The combinations of rows that are orthogonal to every alias.
    const int rows = hypothesis.rows();
    Matrix overlap(rows, rows, 0);
    for (const std::vector<double>& alias : aliases_)
    {
      Eigen::VectorXd along(rows);
      for (int a = 0; a < rows; ++a) along[a] = dot(hypothesis.row(a), alias);
      view(overlap) += along.lazyProduct(along.transpose());
    }
    constexpr double rounding = 1e-13;
    if ((view(overlap).array().abs() < rounding).all()) return hypothesis;
    const SymmetricEigen axes = decomposeSymmetric(overlap);
    const Eigen::Index orthogonal = (view(axes.values).array() < rounding).count();
    return toMatrix(view(axes.vectors).leftCols(orthogonal).transpose().lazyProduct(view(hypothesis)));
  }

  double RemlFit::jointDf(const Matrix& hypothesis) const
  {
    if (factors_ == 0) return residual_df_;
    const Matrix rows = estimablePart_(hypothesis);
    const int count = rows.rows();
    if (count == 0) return missing;
    // F is the mean of `count` independent squared t statistics; match its expectation.
    const Matrix axes = decomposeSymmetric(spreadOf_(rows)).vectors;
    const Matrix independent = toMatrix(view(axes).transpose().lazyProduct(view(rows)));
    std::vector<double> dfs;
    for (int k = 0; k < count; ++k)
    {
      dfs.push_back(estimate(independent.row(k)).df);
      if (isMissing(dfs.back())) return missing;
    }
    const auto [lowest, highest] = std::ranges::minmax(dfs);
    if (highest - lowest < 1e-8) return (lowest + highest) / 2;
    if (lowest <= 2) return 2;
    double expectation = 0;
    for (const double df : dfs) expectation += df / (df - 2);
    return 2 * expectation / (expectation - count);
  }
}
