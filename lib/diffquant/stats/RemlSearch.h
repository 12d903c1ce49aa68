#pragma once

#include <diffquant/stats/MixedEquations.h>

namespace DiffQuant
{
  /// A search ends here when the residual variance vanishes beside that of a factor.
  inline constexpr double max_variance_ratio = 1e7;

  struct RemlOptimum
  {
    MixedEquations::Ratios ratios{};
    double deviance = infinite;
    bool converged = false;
  };

  /// -2 times the restricted log-likelihood, with β and the residual variance profiled out (Bates et al. 2015, J Stat Softw 67:1).
  [[nodiscard]] MixedEquations::Function remlDeviance(const MixedEquations::Evaluation& evaluation, int residual_df);

  /// The local minimum of the deviance over γ >= 0 that Newton's method reaches from `start`. A ratio at the bound is exactly 0.
  [[nodiscard]] RemlOptimum descendDeviance(const MixedEquations& equations, int factors, const MixedEquations::Ratios& start);
}
