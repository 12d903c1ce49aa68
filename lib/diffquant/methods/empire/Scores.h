#pragma once
// From the normalised peptides of two conditions to a score per protein.

#include <diffquant/methods/empire/Windows.h>

namespace DiffQuant::Empire
{
  /// The points of each error distribution that are kept for display: the median, and 1 and 2 standard deviations of a normal one.
  inline constexpr std::array<double, 5> error_probabilities{0.025, 0.16, 0.5, 0.84, 0.975};

  struct WindowNoise
  {
    double scale = missing; ///< log2.
    std::array<double, error_probabilities.size()> quantiles{};
  };

  struct PeptideScore
  {
    double centre = missing;           ///< Its log2 fold change.
    double sum = missing;              ///< Of the Z values of all pairs of samples.
    double evidence = missing;         ///< How much smaller that sum is around the centre.
    double bound = missing;            ///< For an outlier, the nearest fold change that the protein supports.
    double bounded_evidence = missing; ///< For an outlier, how much smaller the sum is around the bound.
    double z = missing;                ///< After both corrections.
    double steepness = missing;        ///< By how much z rises per log2 of fold change, around the centre.
  };

  struct ProteinScore
  {
    int peptides = 0;
    int outliers = 0;
    double log2fc = missing;
    double score = missing;         ///< The sum of the peptides' z.
    double steepness = missing;     ///< That of their steepnesses.
    double raw_sum = missing;       ///< The sum of all Z values, without the corrections.
    double raw_sd = missing;        ///< Its standard deviation if the peptides are independent.
    double inflation = missing;     ///< Calibrated only: near 1 for independent peptides, near their number if they move as one.
    double inflation_df = 0;        ///< Its samples less two, which is the most that it can have.
    double effective_df = infinite; ///< What it really has; see EffectiveDf.h.
  };

  struct Scores
  {
    Windows windows;
    std::vector<WindowNoise> noise; ///< One per window.
    std::vector<PeptideScore> peptides;
    std::vector<ProteinScore> proteins; ///< One per protein group.
  };

  [[nodiscard]] Scores scoreComparison(const Comparison& comparison, Variant method, const RunLog& log);
}
