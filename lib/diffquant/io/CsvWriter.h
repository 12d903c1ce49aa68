#pragma once
// RFC 4180 in UTF-8, with 10 significant digits and an empty cell for no value.

#include <diffquant/base/RunLog.h>
#include <diffquant/io/text/OutputFile.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// One row per protein and contrast, by contrast, then p-value, then protein.
  void writeResultsCsv(const Results& results, OutputFile& out);
  void writeAbundancesCsv(const Results& results, OutputFile& out);
  /// What each filter removed, by protein where it can tell.
  void writeRemovalsCsv(const RunLog& log, OutputFile& out);

  void writeTableCsv(const Table& table, OutputFile& out);

  [[nodiscard]] bool looksLikeFormula(std::string_view text);
  /// In quotes if it holds a quote, a line break or the separator, and with a leading ' if a spreadsheet would run it as a formula.
  [[nodiscard]] std::string spreadsheetCell(std::string_view text, char separator);
  /// Takes that leading ' away again, so that what we wrote can be read.
  void removeFormulaGuards(std::span<std::string> cells);
}
