#pragma once
// Cells of a design that name nothing: empty ones, the errors of spreadsheets, and words for what is not known.

#include <span>
#include <string>
#include <string_view>

namespace DiffQuant
{
  enum class CellKind
  {
    Value,
    Empty,
    Error,   ///< #REF!, #WERT! and the like.
    Missing, ///< A program's mark for a missing value, such as NA.
    Unknown, ///< A person's: unknown, ?, n.a., anonymized.
    None     ///< '-' and 'none'. These name no subject, but may well be a treatment.
  };

  [[nodiscard]] CellKind kindOfCell(std::string_view cell);

  /// Whether the cell cannot be the name of a subject, plex or fraction, nor a number.
  [[nodiscard]] bool namesNothing(std::string_view cell);

  /// Whether the cell is empty or an error, and so not even a word that someone has chosen.
  [[nodiscard]] bool isUnfilled(std::string_view cell);

  /// Whether the cell is no condition, or category of a block.
  [[nodiscard]] bool lacksCategory(std::string_view cell);

  /// A dash among these categories that no '+' shows to be a treatment; empty if there is none.
  [[nodiscard]] std::string findLoneDash(std::span<const std::string> categories);
}
