#pragma once
// A matrix of Perseus is some program's table, of which the user has chosen the samples as main columns. Saved as text, it has rows
// such as #!{Type} below its header. Copied into a spreadsheet, its other columns are headed like `T: Protein IDs`.

#include <diffquant/io/Input.h>
#include <diffquant/io/table/TableRows.h>

namespace DiffQuant
{
  [[nodiscard]] bool isCopiedPerseusHeader(const std::vector<std::string>& cells);
  [[nodiscard]] bool isPerseusMatrix(const TableSource& source);

  /// The rows that annotate the samples become the input's own design, with the first categorical one as the condition.
  [[nodiscard]] Input readPerseusMatrix(const TableSource& source, const ReadOptions& options, RunLog& log);
}
