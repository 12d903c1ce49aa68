#pragma once
// Designs whose conditions are combinations of several columns, such as genotype and time.

#include <diffquant/model/Design.h>

namespace DiffQuant
{
  /// For -within: the pairs of conditions that agree in `column`. `control` is empty, a condition, or what the other columns say of some.
  /// @throws Error if the column names no conditions, or there is no such pair.
  [[nodiscard]] std::vector<ConditionPair> pairsWithin(const Design& design, const std::string& column, const std::string& control);

  /// The joint test that the effect of one column depends on the other. @throws Error if the design cannot show that.
  [[nodiscard]] Contrast interactionOf(const Design& design);
}
