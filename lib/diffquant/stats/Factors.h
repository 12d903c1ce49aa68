#pragma once
// Categorical factors, each a level (from 0, gaps allowed) per observation. Only the observations listed in `among` are read.

#include <span>

namespace DiffQuant
{
  [[nodiscard]] int countLevels(std::span<const int> factor, std::span<const int> among);

  /// Whether observations with the same level of `inner` all have the same level of `outer`.
  [[nodiscard]] bool isNested(std::span<const int> inner, std::span<const int> outer, std::span<const int> among);
}
