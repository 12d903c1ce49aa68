#pragma once
// The reference's tests of a condition without any value, and of the counts of detections.

#include "PlainCensoring.h"

#include <optional>

namespace Plain
{
  struct TTest
  {
    double log2fc = NAN;
    double se = NAN;
    double p = NAN;
  };

  /// Not for a protein that both sides have, or neither.
  [[nodiscard]] TTest testAbsence(const Study& study, const Protein& protein, const CensoredFit& fit, const Dropouts& dropouts);

  /// By condition, the share of samples with a value, after adding half a sample of each kind. Nothing below 5 values or 5 gaps.
  [[nodiscard]] std::optional<std::array<double, 2>> detectionRates(const Study& study, const Protein& protein);

  /// Twice the two-sided p-value, for a protein that has detectionRates. `usual_odds` is the odds ratio of the median protein.
  [[nodiscard]] double testCounts(const Study& study, const Protein& protein, double detection_ratio, double usual_odds);

  [[nodiscard]] inline double odds(double chance)
  {
    return chance / (1 - chance);
  }
}
