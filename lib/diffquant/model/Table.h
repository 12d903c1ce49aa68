#pragma once

#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace DiffQuant
{
  /// Named columns of equal length, each of numbers (missing for no value) or of text.
  struct Table
  {
    struct Column
    {
      std::string name;
      std::vector<double> numbers;
      std::vector<std::string> texts;
      bool names_rows = false; ///< It says which protein a row is, which plots do not need.
    };

    std::vector<Column> columns;

    void add(std::string name, std::vector<double> numbers) { columns.push_back({std::move(name), std::move(numbers), {}}); }
    void add(std::string name, std::vector<std::string> texts) { columns.push_back({std::move(name), {}, std::move(texts)}); }
    /// Adds a column of cell(0) to cell(count - 1), which are numbers or text.
    template <typename Cell>
    void addEach(std::string name, int count, const Cell& cell)
    {
      std::vector<std::conditional_t<std::is_arithmetic_v<std::decay_t<decltype(cell(0))>>, double, std::string>> cells(count);
      for (int i = 0; i < count; ++i) cells[i] = cell(i);
      add(std::move(name), std::move(cells));
    }
    /// The same for a column that names the rows.
    template <typename Cell>
    void addNames(std::string name, int count, const Cell& cell)
    {
      addEach(std::move(name), count, cell);
      columns.back().names_rows = true;
    }
    void addColumns(const Table& more) { columns.insert(columns.end(), more.columns.begin(), more.columns.end()); }
    /// Adds the rows of a table with the same columns. A table without columns takes those of `more`.
    void append(const Table& more);
    [[nodiscard]] int rows() const;
    /// @throws std::out_of_range if there is no such column.
    [[nodiscard]] const Column& operator[](std::string_view name) const;
  };
}
