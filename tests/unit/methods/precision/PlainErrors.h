#pragma once
// The reference's SE.ions and SE.depth.

#include "PlainCensoring.h"

namespace Plain
{
  struct IonErrors
  {
    double of_effects = 0;
    Variance heterogeneity; ///< Cochran's Q per degree of freedom, less what is excused.
    double of_noise = 0;
  };

  /// The fit must be able to estimate the contrast.
  [[nodiscard]] IonErrors findIonErrors(const Study& study, const Protein& protein, const Regression& fit);
  /// `usual` is the heterogeneity of all proteins.
  [[nodiscard]] double ionVariance(const IonErrors& errors, double usual, double dispersion);

  /// What the two sides' depths would do to an unchanged protein.
  struct DepthEffect
  {
    double change = 0;
    double detection_ratio = 1;
  };

  [[nodiscard]] DepthEffect findDepthEffect(const Study& study, const Protein& protein, double shared_variance);
}
