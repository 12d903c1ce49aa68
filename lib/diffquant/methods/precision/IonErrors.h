#pragma once
// Errors of a change that replicates cannot show, because they are the same in each.

#include <diffquant/methods/precision/Abundances.h>

namespace DiffQuant::Precision
{
  struct IonErrors
  {
    /// From the ions' effects, which do not cancel if the two sides show different ions. In squared units of the change.
    double of_effects = 0;
    /// Cochran's Q per degree of freedom: how much more the ions disagree on the change than their noise explains.
    Variance heterogeneity;
    double of_noise = 0; ///< The variance that this noise gives the change.

    /// Sums the variances and pools the heterogeneities.
    void add(const IonErrors& other);
    /// What is to be added to the variance of the change, if `usual` is the heterogeneity of all proteins together, and
    /// `dispersion` what it would be from noise alone.
    [[nodiscard]] double addedVariance(double usual, double dispersion) const;
  };

  /// A change as a weighted sum of abundances. Both lists are by the design's samples.
  struct LinearChange
  {
    /// How the runs are tied together, if the change lies between runs and not within them.
    enum class Link
    {
      None,
      References,
      Ions
    };

    double value = 0;
    std::vector<double> influence; ///< The factor of each abundance.
    std::vector<double> predictor; ///< By how much an abundance moves with the change, once the rest of the model is adjusted for.
    bool against_zero = false;     ///< The factors do not sum to zero, as for ratios.
    Link link = Link::None;
  };

  [[nodiscard]] IonErrors findIonErrors(std::span<const Abundances::RunFit> runs, const LinearChange& change, const IonModel& model);
}
