#pragma once

#include <cstring>
#include <string_view>

namespace DiffQuant
{
  /// a == b, for the loops that compare short names in every row of a table. There the call of memcmp costs more than its work.
  [[nodiscard, gnu::always_inline]] inline bool sameText(std::string_view a, std::string_view b)
  {
    const std::size_t size = a.size();
    if (size != b.size()) return false;
    if (size < 4) return size == 0 || (a[0] == b[0] && a[size / 2] == b[size / 2] && a[size - 1] == b[size - 1]);
    // A constant length compiles to one comparison of words. The last word may overlap the one before.
    const auto same_at = [&](std::size_t at, std::size_t bytes) { return std::memcmp(a.data() + at, b.data() + at, bytes) == 0; };
    if (size < 8) return same_at(0, 4) && same_at(size - 4, 4);
    for (std::size_t at = 0; at + 8 < size; at += 8)
      if (!same_at(at, 8)) return false;
    return same_at(size - 8, 8);
  }
}
