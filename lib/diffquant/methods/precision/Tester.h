#pragma once
// The second stage: the fits and variances of all proteins, and from them the test of each.

#include <diffquant/methods/precision/Changes.h>
#include <diffquant/testing/Eligibility.h>

namespace DiffQuant::Precision
{
  /// Proteins that pass the thresholds for no contrast are left out of the fits, and so of the priors.
  class Tester
  {
  public:
    /// The overall test, if any, is the last of the contrasts. The arguments must outlive the object.
    /// @throws Error if no protein passes, or none has a variance.
    Tester(const AbundanceData& data, const Contrasts& contrasts, const Eligibility& eligibility, const Ingredients& ingredients,
           RunLog& log);

    /// For an eligible protein.
    [[nodiscard]] TestResult test(int protein, int contrast) const;
    /// Each protein's count, mean abundance, variance before and after moderation, and the parts of its standard error.
    [[nodiscard]] Table variances(int contrast) const;

    [[nodiscard]] double priorDf() const { return stratumOf_(0).priors[fitted_.front()].df; }
    [[nodiscard]] const AbundanceWeights& weights() const { return weights_; }

  private:
    /// The variances of all proteins. With random subjects each contrast has its own.
    struct Stratum
    {
      std::vector<Variance> residuals;
      std::vector<Variance> priors;

      [[nodiscard]] Variance posterior(int protein) const;
    };

    void fitPriors_();
    void findChanges_(const Ingredients& ingredients, const RunLog& log);
    void compareAcrossPlexes_();
    void fitRandomSubjects_(RunLog& log);
    [[nodiscard]] double usualHeterogeneity_(int contrast) const;

    [[nodiscard]] const Stratum& stratumOf_(int contrast) const { return contrast < length(mixed_) ? mixed_[contrast] : fixed_; }
    [[nodiscard]] double ionVariance_(int protein, int contrast) const;
    [[nodiscard]] TestResult testContrast_(int protein, int contrast) const;
    [[nodiscard]] TestResult testOverall_(int protein, int contrast) const;

    const AbundanceData& data_;
    const Contrasts& contrasts_;
    const Eligibility& eligibility_;
    std::vector<int> fitted_;
    std::vector<int> surveyed_; ///< Enough of them to learn what all share.
    AbundanceWeights weights_;
    Matrix predictors_; ///< Of the prior.
    Stratum fixed_;
    std::vector<Stratum> mixed_;
    std::vector<TestResult> mixed_overall_;
    std::vector<std::vector<Change>> changes_; ///< By protein, then contrast; none if it was not fitted.
    std::vector<char> unexplained_gaps_;       ///< By protein; not bool, since threads write to it.
    std::vector<double> heterogeneities_;
  };
}
