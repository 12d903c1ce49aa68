#include <diffquant/base/Error.h>
#include <diffquant/model/Contrast.h>
#include <diffquant/stats/Matrix.h>

#include <algorithm>

namespace DiffQuant
{
  bool Contrast::involves(int condition) const
  {
    if (isSlope()) return by_condition.empty() || by_condition[condition] != 0;
    return isJoint() || weights[condition] != 0;
  }

  std::vector<int> Contrast::side(int sign) const
  {
    return indicesWhere(length(sides()), [&](int c) { return sign * sides()[c] > 0; });
  }

  std::vector<SlopeTerm> Contrast::slopeTerms() const
  {
    if (!isSlope()) return {};
    if (by_condition.empty()) return {{slope}};
    std::vector<SlopeTerm> terms;
    for (int c = 0; c < length(by_condition); ++c)
      if (by_condition[c] != 0) terms.push_back({slope + c, by_condition[c]});
    return terms;
  }

  bool Contrast::hasTwoSides() const
  {
    return !isJoint() && std::ranges::min(weights) < 0 && std::ranges::max(weights) > 0;
  }

  double Contrast::sumOfWeights() const
  {
    double sum = 0;
    double size = 0;
    for (const double weight : weights)
    {
      sum += weight;
      size += std::abs(weight);
    }
    return std::abs(sum) > 1e-9 * size ? sum : 0;
  }

  std::optional<ConditionPair> Contrast::asPair() const
  {
    const std::vector<int> involved = indicesWhere(length(weights), [&](int c) { return weights[c] != 0; });
    if (involved.size() != 2 || sumOfWeights() != 0 || std::abs(std::abs(weights[involved[0]]) - 1) > 1e-10) return std::nullopt;
    if (weights[involved[0]] > 0) return ConditionPair{.numerator = involved[0], .denominator = involved[1]};
    return ConditionPair{.numerator = involved[1], .denominator = involved[0]};
  }

  Contrasts withOverall(Contrasts contrasts)
  {
    if (!contrasts.empty() && contrasts.front().weights.size() < 2)
      throw Error(Fault::BadOption, "-overall tests for any difference among the conditions, and there is only one. Leave it out.");
    contrasts.push_back(Contrast::overall());
    return contrasts;
  }
}
