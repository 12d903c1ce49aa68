#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/io/table/TableRows.h>
#include <diffquant/io/text/OutputFile.h>
#include <diffquant/model/DesignTable.h>

namespace DiffQuant
{
  /// Reads a sample table, an SDRF, or an OpenMS design, whose two tables it joins; as text or as .xlsx.
  [[nodiscard]] DesignTable readDesignFile(const std::string& path, RunLog& log, const TablesInMemory& tables = {});

  /// As text, with tabs or commas. Cells that a spreadsheet would run as formulas are marked as text, which readDesignFile undoes.
  void writeDesignFile(const DesignTable& table, char separator, OutputFile& out);
}
