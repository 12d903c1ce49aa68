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

  /// A weighted sum of the conditions' means, or the test for any difference among them all.
  struct Contrast
  {
    std::string label;
    std::vector<double> weights; ///< One per condition; they sum to zero. The overall test has none.

    [[nodiscard]] static Contrast overall() { return {"any", {}}; }
    [[nodiscard]] bool isOverall() const { return weights.empty(); }
    [[nodiscard]] bool involves(int condition) const { return isOverall() || weights[condition] != 0; }
    /// The two conditions, if this is one less another.
    [[nodiscard]] std::optional<ConditionPair> asPair() const;
  };

  using Contrasts = std::vector<Contrast>;

  /// The same contrasts, followed by the overall test.
  [[nodiscard]] Contrasts withOverall(Contrasts contrasts);
}
