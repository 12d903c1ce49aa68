#pragma once
// A workbook of plain tables, by ECMA-376. A cell is a number or a text, and never a formula.

#include <diffquant/io/text/OutputFile.h>

#include <cstdint>
#include <functional>
#include <span>
#include <variant>
#include <vector>

namespace DiffQuant
{
  /// A number that is not finite, or an empty text, is no cell.
  using XlsxCell = std::variant<double, std::string>;

  struct XlsxColumn
  {
    /// How its cells are shown. They keep ten digits in any case.
    enum class Style
    {
      General,
      TwoDecimals,
      Scientific,
      Wrapped
    };

    std::string header;
    std::function<XlsxCell(int row)> cell;
    Style style = Style::General;
    int width = 12; ///< In characters.
  };

  /// The headers are frozen and filterable.
  struct XlsxSheet
  {
    std::string name;
    int rows = 0; ///< Below the headers.
    std::vector<XlsxColumn> columns;
    int frozen_columns = 0;
  };

  /// @throws Error if Excel could not open a sheet of this size, its headers aside.
  void checkSheetSize(const std::string& name, std::int64_t rows, std::int64_t columns);

  /// A text beyond Excel's 32,767 characters is cut, and says so at its end.
  void writeXlsx(std::span<const XlsxSheet> sheets, OutputFile& out);
}
