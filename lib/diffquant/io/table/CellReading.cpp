#include <diffquant/base/Text.h>
#include <diffquant/io/table/CellReading.h>
#include <diffquant/io/text/Cells.h>

#include <algorithm>
#include <cmath>

namespace DiffQuant
{
  namespace
  {
    /// An element may be empty.
    std::string_view takeElement(std::string_view& list)
    {
      const std::string_view element = list.substr(0, list.find(';'));
      list.remove_prefix(std::min(element.size() + 1, list.size()));
      return element;
    }
  }

  std::vector<std::string> firstCells(const TableRows& table, int column)
  {
    const std::unique_ptr<TableRows> rows = table.reopen();
    rows->unnest(column);
    std::vector<std::string> cells;
    for (int row = 0; row < 1000 && rows->nextRow(); ++row)
      if (!isMissingCell(rows->text(column))) cells.emplace_back(rows->text(column));
    return cells;
  }

  bool mostFirstCells(const TableRows& table, int column, bool (*holds)(std::string_view))
  {
    if (column < 0) return false;
    const std::vector<std::string> cells = firstCells(table, column);
    return 2 * std::ranges::count_if(cells, holds) > std::ssize(cells);
  }

  NumberRange namedNumbers(const TableRows& table, int column, int names, const Header& wanted)
  {
    NumberRange range;
    for (std::string_view keys = table.text(names), numbers = table.text(column); !keys.empty();)
    {
      const std::string_view number = takeElement(numbers);
      if (std::ranges::count(wanted, takeElement(keys)) == 0) continue;
      const double value = parseDecimal(number).value_or(missing);
      range = {std::fmin(range.least, value), std::fmax(range.largest, value)};
    }
    return range;
  }
}
