#pragma once
// The pairs of conditions whose bulk change is measured.

#include <diffquant/quantify/BulkModels.h>

#include <set>

namespace DiffQuant
{
  /// Every pair, the lesser number first. Beyond ten conditions, each is paired with the five that have the most values, and with up to
  /// five that are much more like it than these: its own tissue's, say. `abundances` are proteins by `columns`.
  [[nodiscard]] std::set<std::pair<int, int>> pairConditions(const Matrix& abundances, std::span<const TestedColumn> columns,
                                                             const Design& design);
}
