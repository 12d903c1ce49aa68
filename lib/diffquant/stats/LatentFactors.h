#pragma once
// Factors that many variables have in common, from the residuals of a linear model; and how they differ between its groups.
// The two steps are those of RUV-4 and CATE: see docs/derivations.md.

#include <diffquant/stats/Matrix.h>

#include <optional>

namespace DiffQuant
{
  struct LatentFactors
  {
    Matrix scores;                 ///< Factors by samples, orthonormal.
    Matrix loadings;               ///< Variables by factors. Each has the variable's remaining variance as its error.
    std::vector<double> variances; ///< Of each variable without the factors, moderated.
    std::vector<double> shares;    ///< Of each factor in the variance of the standardised residuals.
  };

  /// `residuals` are variables by samples, 0 where there is no value, and `df` are those of a complete row. Without a `count`, the
  /// factors are the principal components that stand out from noise (the edge of Marchenko and Pastur), but at most `most`.
  [[nodiscard]] LatentFactors findLatentFactors(const Matrix& residuals, int df, std::optional<int> count, int most);

  /// By how much each factor differs between two groups. `changes` are the variables' estimates of that difference, which may be
  /// missing, with their unscaled variances. They are regressed on the loadings, and those that changed for real are the outliers.
  [[nodiscard]] std::vector<double> findFactorChanges(const LatentFactors& factors, std::span<const double> changes,
                                                      std::span<const double> unscaled_variances);
}
