#pragma once
// ProteinDEqMS's rows: the tests of testing/Tester with its priors, and its own columns.

#include <diffquant/methods/deqms/Options.h>

namespace DiffQuant::Deqms
{
  class Rows
  {
  public:
    /// `counts` are by protein, and must outlive the object. @throws Error if no protein has a variance.
    Rows(FittedProteins proteins, TestInput input, std::span<const double> counts, const Options& options, RunLog& log);

    /// That of the first contrast, like diagnostics().
    [[nodiscard]] const Moderation& moderation() const { return first_; }
    [[nodiscard]] const Tester& tester() const { return tester_; }

    /// For an eligible protein. The joint tests follow the contrasts.
    [[nodiscard]] TestResult test(int protein, int contrast) const;
    [[nodiscard]] bool hasZeroVariance(int protein, int contrast) const;
    /// The variances, and limma's B for the rows that were tested with a prior of limma's.
    [[nodiscard]] Table columns(int contrast, const ContrastResults& results) const;
    /// The variances with the fitted curve, and with the column "level" if the prior follows the abundance and not the count.
    [[nodiscard]] Table diagnostics() const;

  private:
    [[nodiscard]] Tester fit_(TestInput input, CountCurve curve, RunLog& log);
    [[nodiscard]] TestResult compareTwoGroups_(int fit, const Contrast& contrast) const;
    [[nodiscard]] const Stratum& shownStratum_(int contrast) const;
    [[nodiscard]] Table variances_(const Stratum& stratum) const;

    FittedProteins proteins_;
    ProteinTest test_;
    std::span<const double> counts_;
    Moderation first_;
    Tester tester_;
  };
}
