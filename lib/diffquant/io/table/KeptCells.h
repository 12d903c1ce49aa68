#pragma once

#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableRows.h>
#include <diffquant/model/KeptColumns.h>

namespace DiffQuant
{
  /// Gathers a table's cells for -keep_columns.
  class KeptCells
  {
  public:
    /// In a layout that takes any column for a sample, these are none. @throws Error if the table lacks one.
    KeptCells(const TableRows& table, const std::vector<std::string>& names, TableLayout& layout);

    /// Notes the current row, which is about this feature.
    void read(const Feature& feature, const Catalog& catalog);
    [[nodiscard]] KeptColumns finish() { return std::move(kept_); }

  private:
    const TableRows& table_;
    std::vector<int> columns_;
    KeptColumns kept_;
  };
}
