#pragma once
// Names that read like biology and that nobody can take for it.

#include <span>
#include <string_view>

namespace DiffQuant::Testing
{
  struct InventedPathway
  {
    std::string_view stem; ///< Of its genes, which are numbered.
    std::string_view name;
  };

  [[nodiscard]] std::span<const InventedPathway> inventedPathways();

  /// The position of a protein's pathway. Most proteins that rise are in the first three, and most that fall in the next two.
  [[nodiscard]] int pathwayOf(int protein, double change);
}
