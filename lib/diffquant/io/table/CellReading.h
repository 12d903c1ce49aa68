#pragma once
// What takes more than one cell of a table: a look at its first rows, and numbers that a list beside them names.

#include <diffquant/io/table/TableFormats.h>
#include <diffquant/io/table/TableRows.h>

namespace DiffQuant
{
  /// The cells of a column that are not missing, in the first thousand rows.
  [[nodiscard]] std::vector<std::string> firstCells(const TableRows& table, int column);

  /// Whether it holds of more than half of those, so that one stray row does not decide. False for the column -1.
  [[nodiscard]] bool mostFirstCells(const TableRows& table, int column, bool (*holds)(std::string_view));

  struct NumberRange
  {
    double least = missing;
    double largest = missing;
  };

  /// Of the current row's list in `column`, the elements whose counterparts in the list `names` are among `wanted`.
  [[nodiscard]] NumberRange namedNumbers(const TableRows& table, int column, int names, const Header& wanted);
}
