#pragma once

#include <diffquant/io/Input.h>
#include <diffquant/io/table/TableRows.h>

namespace DiffQuant
{
  /// Reads a table with a row per sample and a column per protein. Its other columns become the input's own design.
  [[nodiscard]] Input readTransposedTable(const TableSource& source, const ReadOptions& options, RunLog& log);
}
