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

  struct SlopeTerm
  {
    int slope = 0; ///< Index into Design::covariates.
    double weight = 1;
  };

  /// A weighted sum of the conditions' means, the slope of a numeric column, or one of design/JointTests.h.
  struct Contrast
  {
    std::string label;
    std::vector<double> weights; ///< One per condition; they sum to zero, except for ratios. A joint test has none.
    int slope = -1;              ///< Index into Design::covariates. The weights are then all zero.
    /// If each condition has a slope of its own, the weight of each; `slope` is then that of the first condition.
    std::vector<double> by_condition;
    /// Of the test of an interaction: each factor's category in each condition.
    std::vector<std::vector<int>> additive_factors;

    [[nodiscard]] static Contrast overall() { return {"any", {}}; }
    [[nodiscard]] bool isJoint() const { return weights.empty(); }
    [[nodiscard]] bool isOverall() const { return isJoint() && additive_factors.empty(); }
    /// That asks for this joint test.
    [[nodiscard]] const char* option() const { return isOverall() ? "-overall" : "-interaction"; }
    [[nodiscard]] bool isSlope() const { return slope >= 0; }
    [[nodiscard]] bool involves(int condition) const;
    /// The weights of the conditions, or of their slopes. Empty if all conditions are on one side.
    [[nodiscard]] const std::vector<double>& sides() const { return isSlope() ? by_condition : weights; }
    /// The conditions of the numerator if `sign` is 1, of the denominator if it is -1.
    [[nodiscard]] std::vector<int> side(int sign) const;
    /// None unless it is a slope.
    [[nodiscard]] std::vector<SlopeTerm> slopeTerms() const;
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
