#pragma once

#include <span>

namespace DiffQuant
{
  /// The median of one or more values, none of them missing. Reorders them.
  [[nodiscard]] double longMedian(std::span<double> values);
}
