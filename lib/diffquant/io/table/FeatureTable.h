#pragma once

#include <diffquant/io/Input.h>
#include <diffquant/io/table/TableRows.h>

namespace DiffQuant
{
  /// Reads a table in any of the tableFormats().
  [[nodiscard]] Input readFeatureTable(const TableSource& source, const ReadOptions& options, RunLog& log);
}
