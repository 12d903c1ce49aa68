#include <diffquant/testing/ValueFilter.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace DiffQuant
{
  int ValueFilter::neededOf(int samples) const
  {
    return std::max(least_values, static_cast<int>(std::ceil(least_share * samples - 1e-9))); // 0.7 * 10 is a little over 7
  }

  std::string ValueFilter::describe() const
  {
    const char* where = in_any ? "at least one condition" : "each condition";
    if (least_share == 0) return fmt::format("{} values in {}", least_values, where);
    const std::string count = least_values > 0 ? fmt::format("at least {} values, and ", least_values) : "";
    return fmt::format("{}values in {:g} % of the samples{} {}", count, 100 * least_share, count.empty() ? " of" : ", in", where);
  }
}
