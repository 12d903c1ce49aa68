#pragma once

#include <diffquant/io/xlsx/XlsxWriter.h>

namespace DiffQuant
{
  /// A sheet, with what its columns mean for the reader.
  struct ExplainedSheet
  {
    XlsxSheet sheet;
    std::vector<std::pair<std::string, std::string>> meanings; ///< Header and meaning, once for the columns that are alike.

    /// An empty meaning is for a column that has been explained with an earlier one.
    void add(XlsxColumn column, std::string meaning = "")
    {
      if (!meaning.empty()) meanings.emplace_back(column.header, std::move(meaning));
      sheet.columns.push_back(std::move(column));
    }
  };

  /// "up", "down", "changed" for a test without a direction, "not significant" or "not tested".
  [[nodiscard]] std::string callInWords(double direction, double adjusted_p, double fdr);
}
