#pragma once

#include <diffquant/base/NameTable.h>
#include <diffquant/io/table/TableRows.h>
#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  /// A table in memory, with any titles above its header.
  struct Sheet
  {
    /// A date has both members, and an empty cell neither.
    struct Cell
    {
      double number = missing;
      int text = -1;

      [[nodiscard]] bool empty() const { return text < 0 && isMissing(number); }
    };

    struct Row
    {
      int line = 0;            ///< From 1.
      std::vector<Cell> cells; ///< Up to the last that is not empty.
    };

    std::string name;
    std::vector<Row> rows;
    NameTable texts;

    [[nodiscard]] Cell textCell(std::string_view text) { return {.text = text.empty() ? -1 : texts.intern(text)}; }
    /// A number has the 15 digits that a spreadsheet shows: 0.667 is stored as 0.66700000000000004.
    [[nodiscard]] std::string show(const Cell& cell) const;
    [[nodiscard]] std::vector<std::string> show(const Row& row) const;
    /// The first row that passes the test, or without a test the first that has several cells; -1 if none.
    [[nodiscard]] int findHeader(const HeaderTest& is_header) const;
  };

  /// To open it is an Error if several sheets have such a header.
  [[nodiscard]] TableSource tableInSheets(const std::string& name, std::vector<Sheet> sheets);
  [[nodiscard]] TableSource tableInSheet(const std::string& name, Sheet sheet);
}
