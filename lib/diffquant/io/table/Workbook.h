#pragma once

#include <diffquant/io/table/Sheet.h>

namespace DiffQuant
{
  [[nodiscard]] bool isWorkbook(const std::string& path);

  /// The sheets of an .xlsx file, at least one; or the one that is `wanted`. A merged cell's value holds for its whole range, and an error
  /// is its text, such as #REF!.
  [[nodiscard]] std::vector<Sheet> readWorkbook(const std::string& path, const std::string& wanted = "");
}
