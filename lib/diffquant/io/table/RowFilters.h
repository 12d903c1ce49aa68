#pragma once

#include <diffquant/io/Input.h>
#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableRows.h>

#include <set>

namespace DiffQuant
{
  /// The filters of a table format that apply to one file: decoys, contaminants, q-values, shared peptides, MaxQuant's groups.
  class RowFilters
  {
  public:
    /// @throws Error if the options ask for a filter that this file has no column for.
    RowFilters(const TableLayout& layout, TableRows& table, int protein_column, const ReadOptions& options);

    /// Why the table's current row is to be left out; empty to keep it.
    [[nodiscard]] std::string_view reject() const;
    /// Whether the table calls the current row's peptide shared.
    [[nodiscard]] bool callsShared() const;

  private:
    struct Applied
    {
      const RowFilter* filter;
      int column;
      double limit; ///< For the rules that compare numbers.
    };

    [[nodiscard]] bool fails_(const Applied& applied) const;

    TableRows& table_;
    std::vector<Applied> filters_;
    std::vector<Applied> sharing_;
    int row_name_ = -1; ///< The column of the protein, in a table of proteins.
    int group_ids_ = -1;
    std::set<std::string> good_groups_;
  };
}
