#pragma once

#include <diffquant/io/Input.h>
#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableReader.h>

#include <set>

namespace DiffQuant
{
  /// The filters of a table format that apply to one file: decoys, contaminants, q-values, shared peptides, MaxQuant's groups.
  class RowFilters
  {
  public:
    /// @throws Error if the options ask for a filter that this file has no column for.
    RowFilters(const TableLayout& layout, TableReader& table, int protein_column, const ReadOptions& options);

    /// Why the table's current row is to be left out; empty to keep it.
    [[nodiscard]] std::string_view reject() const;
    /// Whether the table calls the current row's peptide shared.
    [[nodiscard]] bool callsShared() const;

  private:
    [[nodiscard]] bool fails_(RowFilter::Rule rule, int column) const;

    TableReader& table_;
    double max_qvalue_;
    std::vector<std::pair<const RowFilter*, int>> filters_;
    std::vector<std::pair<const RowFilter*, int>> sharing_;
    int group_ids_ = -1;
    std::set<std::string> good_groups_;
  };
}
