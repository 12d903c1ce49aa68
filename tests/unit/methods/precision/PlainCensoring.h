#pragma once
// The reference's censored regression, and the rates at which proteins drop out for other reasons than their abundance.

#include "PlainWeights.h"

#include <array>

namespace Plain
{
  inline constexpr std::array rates{0.0, 0.02, 0.06, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99};

  struct Dropouts
  {
    std::array<VectorXd, 3> shares; ///< Of the `rates`, among the proteins of 1, of 2 or 3, and of more ions.
    VectorXd excess;                ///< By condition.

    [[nodiscard]] const VectorXd& priorOf(const Protein& protein) const;
  };

  struct CensoredFit
  {
    Regression regression; ///< Of the values, and of the absences as working values.
    Variance residual;
    Variance posterior;
    double shared_variance = 0; ///< The part of that which all the ions share.
    VectorXd low;               ///< For each absence that the values predict, the chance that the abundance causes it; else NaN.
    VectorXd rate_likelihood;
    VectorXd rate_posterior;
  };

  [[nodiscard]] double meanRate(const VectorXd& shares);
  [[nodiscard]] CensoredFit fitCensored(const Study& study, int protein, const Weighting& weighting, const Dropouts& dropouts);
  [[nodiscard]] Dropouts surveyDropouts(const Study& study, const Weighting& weighting);
}
