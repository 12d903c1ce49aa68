#pragma once
// Cells of a design that are written differently and mean the same, or may.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/DesignTable.h>

#include <optional>
#include <span>
#include <string_view>

namespace DiffQuant
{
  /// With one plain blank for each stretch of blanks, no-break ones included, and without characters that have no width.
  [[nodiscard]] std::string foldBlanks(std::string_view text);

  /// Gives cells of a column that nobody could tell apart on the screen one spelling, and ontology terms such as
  /// NT=TMT126;AC=PRIDE:0000516 their name. The columns in `kept` name runs of the input, and stay as they are.
  void unifySpellings(DesignTable& table, std::span<const int> kept);

  /// Says in which columns that has made one name of several.
  void announceUnifiedBlanks(const DesignTable& written, const DesignTable& unified, RunLog& log);

  /// Two of the names that differ only in case, in blanks and underscores, or in how a number is written: 1, 01 and 1.0.
  [[nodiscard]] std::optional<std::pair<std::string, std::string>> findNearTwins(std::span<const std::string> names);
}
