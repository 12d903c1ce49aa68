#pragma once
// The second stage: the weighted and censored fits of all proteins, and what PrecisionQuant adds to the tests of testing/Tester.

#include <diffquant/methods/precision/Changes.h>
#include <diffquant/testing/Eligibility.h>
#include <diffquant/testing/Tester.h>

namespace DiffQuant::Precision
{
  /// Proteins that pass the thresholds for no contrast are left out of the fits, and so of the priors.
  class Rows
  {
  public:
    /// The joint tests, if any, are the last of the contrasts. The arguments must outlive the object.
    /// @throws Error if no protein passes, or none has a variance.
    Rows(const AbundanceData& data, const Contrasts& contrasts, const Eligibility& eligibility, const Ingredients& ingredients,
         RunLog& log);

    /// For an eligible protein.
    [[nodiscard]] TestResult test(int protein, int contrast) const;
    /// Each protein's variances, and the parts of its standard error.
    [[nodiscard]] Table columns(int contrast) const;

    [[nodiscard]] double priorDf() const { return tester_.stratumOf(0).priors.front().df; }
    [[nodiscard]] const AbundanceWeights& weights() const { return weights_; }
    [[nodiscard]] const Tester& tester() const { return tester_; }

  private:
    [[nodiscard]] Tester fit_(const Ingredients& ingredients, RunLog& log);
    [[nodiscard]] Stratum fitPriors_(TestInput& input);
    [[nodiscard]] LinearFits findChanges_(Stratum& stratum, const Ingredients& ingredients, const RunLog& log);
    [[nodiscard]] double usualHeterogeneity_(int contrast) const;
    [[nodiscard]] double usualOdds_(int contrast) const;
    [[nodiscard]] double ionVariance_(int fit, int contrast) const;
    [[nodiscard]] TestResult testContrast_(int fit, int contrast) const;
    [[nodiscard]] TestResult testJoint_(int fit, int contrast) const;

    const AbundanceData& data_;
    const Contrasts& contrasts_;
    const Eligibility& eligibility_;
    FittedProteins proteins_;
    std::vector<int> surveyed_; ///< Enough fits to learn what all share.
    AbundanceWeights weights_;
    // By fit:
    Matrix predictors_;                        ///< Of the prior.
    std::vector<std::vector<Change>> changes_; ///< Then by contrast.
    std::vector<Flags> flags_;
    Tester tester_;
    std::vector<double> heterogeneities_; ///< By contrast.
    std::vector<double> usual_odds_;      ///< Likewise: the median of Presence::logOddsRatio.
  };
}
