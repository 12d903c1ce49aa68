#include <diffquant/stats/Factors.h>
#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  int countCategories(std::span<const int> factor, std::span<const int> among)
  {
    std::vector<char> seen(factor.size());
    int count = 0;
    for (const int i : among)
    {
      if (factor[i] >= length(seen)) seen.resize(factor[i] + 1);
      count += seen[factor[i]] == 0 ? 1 : 0;
      seen[factor[i]] = 1;
    }
    return count;
  }

  bool isNested(std::span<const int> inner, std::span<const int> outer, std::span<const int> among)
  {
    std::vector<int> outer_of(inner.size(), -1);
    for (const int i : among)
    {
      if (inner[i] >= length(outer_of)) outer_of.resize(inner[i] + 1, -1);
      if (outer_of[inner[i]] >= 0 && outer_of[inner[i]] != outer[i]) return false;
      outer_of[inner[i]] = outer[i];
    }
    return true;
  }
}
