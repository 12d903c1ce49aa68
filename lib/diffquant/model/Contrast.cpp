#include <diffquant/model/Contrast.h>
#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  std::optional<ConditionPair> Contrast::asPair() const
  {
    const std::vector<int> involved = indicesWhere(length(weights), [&](int c) { return weights[c] != 0; });
    if (involved.size() != 2 || std::abs(std::abs(weights[involved[0]]) - 1) > 1e-10) return std::nullopt;
    if (weights[involved[0]] > 0) return ConditionPair{.numerator = involved[0], .denominator = involved[1]};
    return ConditionPair{.numerator = involved[1], .denominator = involved[0]};
  }

  Contrasts withOverall(Contrasts contrasts)
  {
    contrasts.push_back(Contrast::overall());
    return contrasts;
  }
}
