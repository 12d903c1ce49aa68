#pragma once
// Gives each pair of conditions its offsets: those of the whole study, or MS-EmpiRe's own, which are found anew for every pair.

#include <diffquant/methods/empire/Comparison.h>
#include <diffquant/quantify/RunAbundances.h>

namespace DiffQuant::Empire
{
  /// Where the shift between two conditions comes from.
  enum class ShiftRule
  {
    Study, ///< The normalisation that all methods share, or none.
    Given,
    MedianOfPeptides,
    ModeOfPeptides,
    ModeOfProteins
  };

  class PairNormalizer
  {
  public:
    /// The arguments must outlive the object.
    PairNormalizer(const Experiment& experiment, const Design& design, const NormalizationPlan& plan, const Options& options);

    [[nodiscard]] ShiftRule rule() const { return rule_; }
    /// For ShiftRule::Study.
    void useStudyOffsets(RunOffsets offsets) { offsets_ = std::move(offsets); }

    /// Sets the offsets of the comparison's runs. Returns for each run the part of B's offsets that aligns it with A; missing for a
    /// run without peptides. @throws Error if a sample, or the constant proteins, have too few values.
    std::vector<double> normalize(Comparison& comparison);

    /// One set of offsets for the table of abundances. Conditions keep those of the first pair that held them; later pairs, and
    /// samples in none, are attached to those.
    [[nodiscard]] RunOffsets joinedOffsets() const;

  private:
    [[nodiscard]] double takeStudyOffsets_(ComparedRun& run, int number) const;
    [[nodiscard]] double normalizeAnew_(Comparison& comparison, int run) const;
    [[nodiscard]] double estimateShift_(const Comparison& comparison, const ComparedRun& run) const;
    [[nodiscard]] std::vector<double> completed_(int run) const;
    void adopt_(const ComparedRun& run, int number);

    const Experiment& experiment_;
    const Design& design_;
    const NormalizationPlan& plan_;
    const Options& options_;
    ShiftRule rule_;
    RunOffsets offsets_; ///< Missing for the samples that no pair has held yet.
  };
}
