#pragma once

#include <string>
#include <vector>

namespace DiffQuant
{
  struct TextRow
  {
    int line = 0; ///< In the file or the sheet, from 1.
    std::vector<std::string> cells;
  };

  [[nodiscard]] bool isWorkbook(const std::string& path);

  /// The sheets of an .xlsx file in the order of their files, with every cell as text and numbers as a spreadsheet shows them.
  [[nodiscard]] std::vector<std::vector<TextRow>> readWorkbook(const std::string& path);
}
