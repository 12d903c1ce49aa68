#pragma once
// What is compared.

#include <optional>
#include <string>
#include <vector>

namespace DiffQuant
{
  struct ConditionPair
  {
    int numerator = 0;
    int denominator = 0;
  };

  /// A weighted sum of the conditions' means, the slope of a numeric column, or the test for any difference among the conditions.
  struct Contrast
  {
    std::string label;
    std::vector<double> weights; ///< One per condition; they sum to zero, except for ratios. The overall test has none.
    int slope = -1;              ///< Index into Design::covariates. The weights are then all zero.

    [[nodiscard]] static Contrast overall() { return {"any", {}}; }
    [[nodiscard]] bool isOverall() const { return weights.empty(); }
    [[nodiscard]] bool isSlope() const { return slope >= 0; }
    [[nodiscard]] bool involves(int condition) const { return isOverall() || isSlope() || weights[condition] != 0; }
    /// Whether it has both a numerator and a denominator.
    [[nodiscard]] bool hasTwoSides() const;
    /// The sum of the weights: by how much the estimate moves if all abundances rise by 1. Exactly 0 unless ratios are tested against 1.
    [[nodiscard]] double sumOfWeights() const;
    /// The two conditions, if this is one less another.
    [[nodiscard]] std::optional<ConditionPair> asPair() const;
  };

  using Contrasts = std::vector<Contrast>;

  /// The same contrasts, followed by the overall test. @throws Error if they are of one condition.
  [[nodiscard]] Contrasts withOverall(Contrasts contrasts);
}
