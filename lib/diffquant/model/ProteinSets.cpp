#include <diffquant/model/ProteinSets.h>

#include <algorithm>

namespace DiffQuant
{
  std::vector<int> SetResults::orderBySignificance(int contrast) const
  {
    std::vector<int> order = indices(length(sets));
    std::ranges::sort(order, {}, [&](int i) { return std::pair(std::fmin(tests[contrast][i].p, 2), std::string_view(sets[i].name)); });
    return order;
  }
}
