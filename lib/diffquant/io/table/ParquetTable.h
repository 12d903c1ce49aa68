#pragma once

#include <diffquant/io/table/TableRows.h>

namespace DiffQuant
{
  [[nodiscard]] bool isParquet(const std::string& path);

  /// The header is the names of the schema's leaves. A column is read when a cell of it is first asked for, and never otherwise.
  [[nodiscard]] std::unique_ptr<TableRows> openParquetTable(const std::string& path, const HeaderTest& is_header);
}
