#pragma once

#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableRows.h>

namespace DiffQuant
{
  /// Reads a table in any of the tableFormats().
  [[nodiscard]] Input readFeatureTable(const TableSource& source, const ReadOptions& options, RunLog& log);

  /// The same for a table whose format and intensities are settled.
  [[nodiscard]] Input readLaidOutTable(TableRows& table, TableLayout layout, const ReadOptions& options, RunLog& log);
}
