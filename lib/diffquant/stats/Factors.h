#pragma once
// Categorical factors, each a category (from 0, gaps allowed) per observation. Only the observations listed in `among` are read.

#include <span>

namespace DiffQuant
{
  [[nodiscard]] int countCategories(std::span<const int> factor, std::span<const int> among);

  /// Whether observations with the same category of `inner` all have the same category of `outer`.
  [[nodiscard]] bool isNested(std::span<const int> inner, std::span<const int> outer, std::span<const int> among);
}
