#pragma once

#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant
{
  /// Columns of a row-major matrix that one thread takes down all rows: enough to read the memory in long stretches.
  inline constexpr int band_of_columns = 256;

  /// parallelFor over ranges of at most `size` indices: calls body(first, end) for each.
  template <typename Body>
  void parallelRanges(int count, int size, const Body& body)
  {
    if (count <= size) body(0, count);
    else parallelFor((count + size - 1) / size, [&](int range) { body(range * size, std::min(count, (range + 1) * size)); });
  }
}
