#pragma once

#include <diffquant/io/table/TableRows.h>

#include <string>
#include <vector>

namespace DiffQuant
{
  /// Accessions with line ends, tabs, commas or semicolons between them; '#' starts a line of comment. Of a table in
  /// memory, the cells below its header.
  /// @throws Error if there is none.
  [[nodiscard]] std::vector<std::string> readAccessionFile(const std::string& path, const TablesInMemory& tables = {});
}
