#pragma once

#include <diffquant/stats/Matrix.h>

#include <bit>

namespace DiffQuant
{
  /// For sums over values with gaps, which are too frequent to branch on. A mask, since compilers turn `?:` on doubles into a branch.
  [[nodiscard]] inline double zeroIfMissing(double value)
  {
    return std::bit_cast<double>(std::bit_cast<std::int64_t>(value) & -static_cast<std::int64_t>(!isMissing(value)));
  }
}
