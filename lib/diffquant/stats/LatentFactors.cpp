#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LatentFactors.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/PriorFit.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// Of the residuals, less what the loadings explain.
    std::vector<double> remainingVariances(const Matrix& residuals, const Matrix& loadings, int df)
    {
      const double left = df - loadings.columns();
      std::vector<Variance> estimates;
      estimates.reserve(residuals.rows());
      for (int i = 0; i < residuals.rows(); ++i)
        estimates.push_back({std::max(0.0, dot(residuals.row(i), residuals.row(i)) - dot(loadings.row(i), loadings.row(i))) / left, left});
      const Variance prior = fitConstantPrior(estimates);
      std::vector<double> variances;
      variances.reserve(estimates.size());
      for (const Variance& estimate : estimates) variances.push_back(posteriorVariance(estimate, {prior.value, std::min(prior.df, 20.0)}));
      return variances;
    }

    /// Of the samples' covariance, once each variable is divided by its standard deviation. The values have the mean 1 over `df`.
    SymmetricEigen principalAxes(const Matrix& residuals, std::span<const double> variances, int df)
    {
      Matrix standardised = residuals.transposed();
      for (int s = 0; s < standardised.rows(); ++s)
        for (int i = 0; i < standardised.columns(); ++i) standardised(s, i) /= std::sqrt(variances[i]);
      Matrix products(standardised.rows(), standardised.rows());
      parallelFor(products.rows(), [&](int a) {
        for (int b = 0; b <= a; ++b) products(a, b) = products(b, a) = dot(standardised.row(a), standardised.row(b));
      });
      SymmetricEigen axes = decomposeSymmetric(products);
      const double usual = mean(axes.values) * length(axes.values) / df;
      for (double& value : axes.values) value /= usual;
      return axes;
    }

    void takeComponents(const SymmetricEigen& axes, const Matrix& residuals, LatentFactors& factors)
    {
      for (int k = 0; k < factors.scores.rows(); ++k)
      {
        std::ranges::copy(axes.vectors.column(length(axes.values) - 1 - k), factors.scores.row(k).begin());
        for (int i = 0; i < residuals.rows(); ++i) factors.loadings(i, k) = dot(residuals.row(i), factors.scores.row(k));
      }
    }

    /// An eigenvector has no sign of its own. With this one, most variables rise with the factor.
    void orient(LatentFactors& factors, int k)
    {
      if (mean(factors.loadings.column(k)) >= 0) return;
      for (double& score : factors.scores.row(k)) score = -score;
      for (int i = 0; i < factors.loadings.rows(); ++i) factors.loadings(i, k) = -factors.loadings(i, k);
    }

    /// The share of the loadings' scatter that is not their error. A regression on them is flattened by as much.
    double reliability(const LatentFactors& factors, int k, std::span<const double> weights)
    {
      double total = 0;
      double sum = 0;
      double squares = 0;
      for (int i = 0; i < length(weights); ++i)
      {
        total += weights[i];
        sum += weights[i] * factors.loadings(i, k);
        squares += weights[i] * std::pow(factors.loadings(i, k), 2);
      }
      return std::fmax(0.5, 1 - dot(weights, factors.variances) / (squares - sum * sum / total));
    }

    /// Tukey's bisquare.
    double robustWeight(double z, double limit)
    {
      return std::abs(z) < limit ? std::pow(1 - std::pow(z / limit, 2), 2) : 0;
    }
  }

  LatentFactors findLatentFactors(const Matrix& residuals, int df, std::optional<int> count, int most)
  {
    constexpr int rounds = 3;
    std::vector<double> variances = remainingVariances(residuals, Matrix(residuals.rows(), 0), df);
    SymmetricEigen axes = principalAxes(residuals, variances, df);
    const double edge = std::pow(1 + std::sqrt(static_cast<double>(df) / residuals.rows()), 2);
    const int above = static_cast<int>(std::ranges::count_if(axes.values, [&](double value) { return value > edge; }));
    const int kept = count.value_or(std::min(above, most));

    LatentFactors factors{Matrix(kept, residuals.columns()), Matrix(residuals.rows(), kept), std::move(variances)};
    for (int k = 0; k < kept; ++k) factors.shares.push_back(axes.values[length(axes.values) - 1 - k] / df);
    for (int round = 0; round < rounds && kept > 0; ++round)
    {
      if (round > 0) axes = principalAxes(residuals, factors.variances, df);
      takeComponents(axes, residuals, factors);
      factors.variances = remainingVariances(residuals, factors.loadings, df);
    }
    for (int k = 0; k < kept; ++k) orient(factors, k);
    return factors;
  }

  std::vector<double> findFactorChanges(const LatentFactors& factors, std::span<const double> changes,
                                        std::span<const double> unscaled_variances)
  {
    constexpr int rounds = 30;
    constexpr double limit = 6; // standard errors. A narrower one fits the factors to chance patterns among the unchanged.
    const int count = factors.loadings.columns();
    Matrix columns(factors.loadings.rows(), count + 1, 1); // the last is the intercept
    for (int i = 0; i < columns.rows(); ++i) std::ranges::copy(factors.loadings.row(i), columns.row(i).begin());
    const ModelMatrix x = columns;
    const double typical = median(factors.variances) * median(unscaled_variances);

    // Normalisation has put the bulk at 0, and the search starts there.
    std::vector<double> fitted(changes.size());
    std::vector<double> coefficients(count);
    for (int round = 0; round < rounds; ++round)
    {
      std::vector<double> errors(changes.size());
      std::vector<double> sizes(changes.size());
      for (int i = 0; i < length(errors); ++i)
      {
        errors[i] = std::sqrt(factors.variances[i] * (unscaled_variances[i] + dot(coefficients, coefficients)));
        sizes[i] = std::abs(changes[i] - fitted[i]) / errors[i];
      }
      // The limit starts wide, since the factors' differences are not yet known, and narrows to what the errors allow.
      const double scale = round < rounds / 3 ? std::max(1.0, 1.4826 * median(sizes)) : 1;
      std::vector<double> weights(changes.size());
      for (int i = 0; i < length(weights); ++i)
        weights[i] = isMissing(sizes[i]) ? 0 : robustWeight(sizes[i], limit * scale) * typical / (errors[i] * errors[i]);

      const LeastSquares model(x, std::move(weights));
      LeastSquares::Fit fit = model.fit(changes);
      for (int k = 0; k < count; ++k)
      {
        std::vector<double> unit(k + 1);
        unit[k] = 1;
        const std::optional<std::vector<double>> basis = model.weigh(unit);
        coefficients[k] = basis ? dot(*basis, fit.effects) : 0;
      }
      fitted = std::move(fit.fitted);
      for (int k = 0; k < count; ++k) coefficients[k] /= reliability(factors, k, model.weights());
    }
    return coefficients;
  }
}
