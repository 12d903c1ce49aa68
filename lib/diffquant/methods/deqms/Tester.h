#pragma once
// The fits and variances of all proteins, and from them the test of each.

#include <diffquant/methods/deqms/Strata.h>
#include <diffquant/testing/Eligibility.h>

namespace DiffQuant::Deqms
{
  struct ProteinData
  {
    const Matrix& abundances;            ///< Proteins by samples: normalised log2.
    std::vector<int> columns;            ///< Of `abundances`, one per sample of the model.
    std::span<const double> counts;      ///< That the prior follows.
    std::vector<int> across_plexes;      ///< The contrasts that need estimateAcrossPlexes,
    std::vector<double> reference_noise; ///< and its argument.
  };

  /// Proteins that pass the thresholds for no contrast are left out of the fits, and so of the priors.
  class Tester
  {
  public:
    /// The arguments must outlive the object. @throws Error if no protein passes, or none has a variance.
    Tester(const ProteinData& data, const Design& model, const Contrasts& contrasts, const Eligibility& eligibility, const Options& options,
           RunLog& log);

    /// That of the first contrast, like diagnostics().
    [[nodiscard]] const Moderation& moderation() const { return strata_.front().moderation; }

    // For eligible proteins. `unlinked` is ProteinAbundances::unlinked.
    [[nodiscard]] TestResult test(int protein, int contrast, bool unlinked) const;
    [[nodiscard]] TestResult testOverall(int protein, bool unlinked) const;

    /// limma's B for the rows that were tested with a prior of limma's.
    [[nodiscard]] std::vector<double> logOdds(int contrast, const ContrastResults& results) const;

    /// Each protein's count, mean abundance, and variance before and after moderation.
    [[nodiscard]] Table variances(int contrast) const;
    /// The same with the fitted curve, and with the column "level" if the prior follows that and not the count.
    [[nodiscard]] Table diagnostics() const;

  private:
    [[nodiscard]] TestResult compareTwoGroups_(int fit, const Contrast& contrast) const;
    [[nodiscard]] TestResult finish_(TestResult row, const Stratum& stratum, int fit, bool estimable, bool unlinked) const;
    /// The overall test, which follows the contrasts, is shown with the first.
    [[nodiscard]] const Stratum& stratumOf_(int contrast) const { return strata_[contrast < length(strata_) ? contrast : 0]; }
    [[nodiscard]] int columnOf_(int contrast) const { return model_.random_subjects ? 0 : contrast; }
    /// From one value per fit to one per protein.
    [[nodiscard]] std::vector<double> perProtein_(const std::function<double(int fit)>& value) const;

    const Design& model_;
    const Contrasts& contrasts_;
    ProteinTest test_;
    std::span<const double> counts_;
    std::vector<int> fitted_; ///< The protein of each fit.
    std::vector<int> fit_of_; ///< The reverse; -1 for a protein that was left out.
    Matrix abundances_;       ///< Of the fitted proteins, in the model's samples.
    std::vector<Stratum> strata_;
    std::vector<TestResult> mixed_overall_;
  };
}
