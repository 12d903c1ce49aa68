#pragma once
// A table that a program holds in memory, column by column, as pandas and R do.

#include <diffquant/io/table/TableRows.h>

#include <span>

namespace DiffQuant
{
  /// A view of a column of numbers, or else of texts.
  struct FrameColumn
  {
    std::string_view name;
    std::span<const double> numbers;
    std::span<const std::string> texts;
    std::span<const int> codes; ///< If there are any, each row's place in `texts`, or -1 for an empty cell.
  };

  /// What the columns view must outlive the result. @throws Error if they make no table.
  [[nodiscard]] TableSource tableInFrame(const std::string& name, std::span<const FrameColumn> columns);
}
