#pragma once

#include <string>
#include <string_view>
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
    };

    std::vector<Column> columns;

    void add(std::string name, std::vector<double> numbers) { columns.push_back({std::move(name), std::move(numbers), {}}); }
    void add(std::string name, std::vector<std::string> texts) { columns.push_back({std::move(name), {}, std::move(texts)}); }
    [[nodiscard]] int rows() const;
    /// @throws std::out_of_range if there is no such column.
    [[nodiscard]] const Column& operator[](std::string_view name) const;
  };
}
