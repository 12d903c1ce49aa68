#pragma once
// Which proteins a contrast may test, whatever the method, and why the others not.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Results.h>
#include <diffquant/quantify/FeatureIndex.h>
#include <diffquant/stats/VariancePrior.h>
#include <diffquant/testing/IonCoverage.h>
#include <diffquant/testing/ValueFilter.h>

#include <optional>

namespace DiffQuant
{
  /// Proteins by conditions: the samples that have an abundance.
  [[nodiscard]] Matrix countMeasuredSamples(const Matrix& abundances, const Design& design);
  /// The same for the samples in which any of a protein's features has a value.
  [[nodiscard]] Matrix countMeasuredSamples(const Experiment& experiment, const FeatureIndex& proteins, const Design& design);

  /// As the first, with the technical repeats of a subject counted once, unless these are all that the study has.
  [[nodiscard]] Matrix countMeasuredReplicates(const Matrix& abundances, const Design& design);

  /// For each group of the catalog, why a filter left it no feature.
  [[nodiscard]] std::vector<Issue> filterIssues(const Catalog& catalog);

  /// @throws Error unless some of the proteins' residual variances have degrees of freedom.
  void requireReplicates(std::span<const Variance> residuals);
  /// The Error for a study in which all of them are zero.
  [[noreturn]] void refuseIdenticalReplicates();

  class Eligibility
  {
  public:
    /// `measured` is from countMeasuredSamples. `filtered` has for each protein the reason why a filter took it out, or None.
    Eligibility(Matrix measured, std::vector<Issue> filtered, const Design& design, ValueFilter filter);

    /// Holds back the proteins that have fewer distinct peptide ions than `least` among these features.
    void requireIons(const Experiment& experiment, const FeatureIndex& proteins, int least);

    /// Makes screen() count the ions that have values on both sides of its contrast, and demand `least` of those. A protein table has none.
    void watchComparedIons(const Experiment& experiment, const FeatureIndex& proteins, const Design& design, int least);

    /// Lets screen() pass a protein that one side lacks, for a method that can test that.
    void admitAbsence() { admits_absence_ = true; }

    /// Makes the filter count technical repeats once, for a method whose samples include them.
    void countReplicates(const Matrix& abundances, const Design& design);

    [[nodiscard]] int proteins() const { return measured_.rows(); }
    /// The samples with a value, by condition.
    [[nodiscard]] std::span<const double> measured(int protein) const { return measured_.row(protein); }
    [[nodiscard]] int conditionsMeasured(int protein) const;

    /// Whether it meets the user's thresholds, the ValueFilter and -min_features.
    [[nodiscard]] bool passes(int protein, const Contrast& contrast) const;
    [[nodiscard]] bool passesAny(int protein, const Contrasts& contrasts) const;
    /// Those that have a value and pass for some contrast. @throws Error if there are none.
    [[nodiscard]] std::vector<int> proteinsToFit(const Contrasts& contrasts, const RunLog& log) const;
    /// passes() for every protein.
    [[nodiscard]] std::vector<bool> passing(const Contrast& contrast) const;

    /// A row with the samples on each side counted. If the protein may not be tested, it has the plainest reason: a filter, then a
    /// side without values unless that is admitted, then the thresholds. A slope and the overall test have one side, the numerator.
    /// The row is flagged if under half of its ions are compared.
    [[nodiscard]] TestResult screen(int protein, const Contrast& contrast) const;

    /// For the methods paragraph; empty without a ValueFilter.
    [[nodiscard]] std::string describeFilter() const;

  private:
    [[nodiscard]] bool hasEnoughValues_(int protein, const Contrast& contrast) const;

    Matrix measured_;
    Matrix replicates_;
    std::optional<IonCoverage> coverage_;
    int least_compared_ = 0;
    bool admits_absence_ = false;
    std::vector<Issue> filtered_;
    std::vector<char> enough_ions_;
    ValueFilter filter_;
    Matrix sizes_; ///< The counts of a protein without gaps.
  };
}
