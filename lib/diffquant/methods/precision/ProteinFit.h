#pragma once
// The design fitted to one protein's abundances, and to the samples from which it is absent: a censored regression.

#include <diffquant/methods/precision/AbundanceWeights.h>
#include <diffquant/methods/precision/Dropout.h>
#include <diffquant/stats/LeastSquares.h>

namespace DiffQuant::Precision
{
  /// What the study says of dropouts.
  struct DropoutPrior
  {
    RateWeights rates = initialRateWeights();
    std::span<const double> excess; ///< By condition: the rate that it has beyond the condition with the least.
  };

  class ProteinFit
  {
  public:
    /// Fits the abundances that there are. `data` must outlive the object.
    ProteinFit(const AbundanceData& data, int protein, WeightedAbundances abundances);

    /// Lets the absences pull on the fit, where the values fix the abundance that was missed at all. Fisher scoring, with the variance
    /// moderated by `prior` at each step.
    void censor(const Variance& prior, const DropoutPrior& dropout);

    [[nodiscard]] int number() const { return protein_; }
    [[nodiscard]] const WeightedAbundances& abundances() const { return abundances_; }
    [[nodiscard]] const LeastSquares& model() const { return model_; }
    [[nodiscard]] const LeastSquares::Fit& fit() const { return fit_; }

    struct Estimate
    {
      double value = 0;
      double unscaled_variance = 0; ///< In units of the variance of an abundance of weight 1.
      std::vector<double> basis;    ///< See LeastSquares::weigh.
    };
    /// Of a combination of the model's coefficients. Nothing if the values cannot estimate it.
    [[nodiscard]] std::optional<Estimate> estimate(std::span<const double> combination) const;
    /// Of an abundance of weight 1. Absences bring no degrees of freedom.
    [[nodiscard]] const Variance& residual() const { return residual_; }
    [[nodiscard]] int valuesIn(int condition) const { return values_in_[condition]; }

    // After censor():

    /// An absence, by the model's numbering of samples.
    struct Gap
    {
      int row = 0;
      Absence absence;
      bool fitted = false; ///< The values can estimate its abundance.
      double low = 0;      ///< The chance that this abundance would cause it.
      // The chances around one abundance. They serve again, with other weights, while the fit stays near it.
      double centre = missing;
      double sd = missing;
      AtNodes chances{};
    };

    [[nodiscard]] const std::vector<Gap>& gaps() const { return gaps_; }
    /// A third of the samples, and three at least, lack the protein although the fit expects it there.
    [[nodiscard]] bool hasUnexplainedGaps() const;
    [[nodiscard]] const RateWeights& rateLikelihood() const { return rate_likelihood_; }
    /// The variance between samples that all the protein's ions share, if the variance of an abundance is `variance`.
    [[nodiscard]] double sharedVariance(double variance) const { return std::max(variance - abundances_.from_ions, 0.1 * variance); }

  private:
    /// The chance that the abundance alone causes an absence, and its first two derivatives by the fitted abundance.
    struct Low
    {
      double chance = 0;
      double slope = 0;
      double curvature = 0;
    };

    [[nodiscard]] int conditionOf_(const Gap& gap) const { return data_.model.samples[gap.row].condition; }
    void findGaps_();
    [[nodiscard]] Low low_(Gap& gap, double variance) const;
    void weighRates_(const DropoutPrior& dropout);
    void step_(double variance, const DropoutPrior& dropout);
    [[nodiscard]] double squaresOfValues_() const;

    const AbundanceData& data_;
    int protein_;
    WeightedAbundances abundances_;
    LeastSquares model_;
    LeastSquares::Fit fit_;
    Variance residual_;
    std::vector<Gap> gaps_;
    std::vector<int> values_in_;
    RateWeights rate_likelihood_{};
  };
}
