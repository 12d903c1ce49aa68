#pragma once
// Linear models with up to three random intercepts, by restricted maximum likelihood.

#include <diffquant/stats/MixedEquations.h>
#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant
{
  /// The estimate of a weighted sum of coefficients; all missing if the data do not determine it.
  struct LinearEstimate
  {
    double value = missing;
    double unscaled_variance = missing; ///< In units of the residual variance.
    double df = missing;                ///< Satterthwaite's; missing where the variance of the estimate is not determined.
  };

  /// Some `rows` of a model that has no response yet, with `y` less its mean over them.
  [[nodiscard]] MixedModelData observedRows(std::span<const double> y, std::span<const int> rows, const MixedModelData& model);

  /// A fitted model. Without random factors this is ordinary least squares.
  class RemlFit
  {
  public:
    enum class Status
    {
      Converged,
      NoResidualDf, ///< As many coefficients as observations: there are estimates, but no variances.
      ExactFit,     ///< The residual variance is zero, or vanishes beside that of a factor.
      NotConverged
    };

    explicit RemlFit(const MixedModelData& data);
    /// Generalised least squares at known ratios of the variances. It has estimates with their unscaled variances, and no more.
    RemlFit(const MixedModelData& data, const MixedEquations::Ratios& ratios);

    [[nodiscard]] Status status() const { return status_; }
    [[nodiscard]] int residualDf() const { return residual_df_; }
    [[nodiscard]] double residualVariance() const { return residual_variance_; }
    [[nodiscard]] double factorVariance(int factor) const { return ratios_[factor] * residual_variance_; }
    [[nodiscard]] const MixedEquations::Ratios& ratios() const { return ratios_; }
    [[nodiscard]] double deviance() const { return deviance_; }
    /// Whether the layout cannot tell the variances apart, or leaves no observation to the residual alone.
    [[nodiscard]] bool isDegenerate() const { return saturated_ || !ridges_.empty(); }

    /// `weights` has one per wanted column. The df come from the observed information of the variances that are not zero, as
    /// in lmerTest (Kuznetsova et al. 2017, J Stat Softw 82:13).
    [[nodiscard]] LinearEstimate estimate(std::span<const double> weights) const;

    /// The variance of a converged fit's estimate, for comparison with those of other fits. A variance that stopped at zero biases it,
    /// and makes the df of estimate() leap to the residual ones. So this takes one step of Fisher scoring past the bound, and has
    /// Satterthwaite's df from the expected information. In a balanced layout it is the mean square of the analysis of variance.
    [[nodiscard]] Variance unboundedVariance(std::span<const double> weights) const;

    /// Wald's F of the hypothesis, whose rows are independent; missing unless all of them are estimable.
    [[nodiscard]] double fStatistic(const Matrix& hypothesis) const;

    /// The denominator df of the F test of all rows of `hypothesis`, or of as much of it as is estimable (Fai and Cornelius 1996).
    [[nodiscard]] double jointDf(const Matrix& hypothesis) const;

  private:
    /// The least-squares fit shows which variances can be told apart, and gives their moment estimates.
    MixedEquations::Ratios estimateMoments_(const MixedEquations::Evaluation& least_squares);
    void minimize_(const MixedEquations& equations, const MixedEquations::Ratios& moments);
    void solve_(const MixedEquations& equations, std::vector<Matrix> products);
    void findAliases_(const MixedEquations& equations);
    void invertInformation_(const MixedEquations& equations, const MixedEquations::Function& deviance);
    [[nodiscard]] double satterthwaiteDf_(const MixedEquations::Ratios& log_slopes) const;
    /// The derivatives by γ of the logarithm of an estimate's unscaled variance. `loadings` are the covariance times its weights.
    [[nodiscard]] MixedEquations::Ratios logSlopes_(std::span<const double> loadings, double variance) const;
    /// The unscaled covariance of the rows' estimates.
    [[nodiscard]] Matrix spreadOf_(const Matrix& rows) const;
    [[nodiscard]] Matrix estimablePart_(const Matrix& hypothesis) const;

    int factors_;
    int wanted_;
    Status status_ = Status::Converged;
    int residual_df_ = 0;
    bool saturated_ = false;
    double residual_variance_ = missing;
    double deviance_ = missing;
    MixedEquations::Ratios ratios_{};
    MixedEquations::Function squares_;
    MixedEquations::Function log_determinant_;
    std::vector<Matrix> products_;
    Matrix covariance_; ///< Unscaled, of the wanted coefficients; zero for the aliased ones.
    std::vector<double> coefficients_;
    Matrix inverse_hessian_;                   ///< Of the deviance in γ; zero for the ratios at zero.
    std::vector<std::vector<double>> aliases_; ///< Changes of the coefficients that leave the fit as it is.
    std::vector<std::vector<double>> ridges_;  ///< Changes of the variances, the residual one last, that leave the likelihood as it is.
  };
}
