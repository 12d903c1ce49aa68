#pragma once

#include <diffquant/io/Input.h>
#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableRows.h>

#include <map>
#include <set>

namespace DiffQuant
{
  /// The filters of a table format that apply to one file: decoys, contaminants, q-values, shared peptides, MaxQuant's groups.
  class RowFilters
  {
  public:
    /// The arguments must outlive the object. @throws Error if the options ask for a filter that this file has no column for.
    RowFilters(const TableLayout& layout, TableRows& table, int protein_column, const ReadOptions& options);

    /// Why the table's current row is to be left out; empty to keep it.
    [[nodiscard]] std::string_view reject();
    /// Whether a contaminant's row would be kept, were it no contaminant.
    [[nodiscard]] bool passesOtherwise();
    /// Like reject() for one of the row's intensities, by its place in the layout.
    [[nodiscard]] std::string_view rejectValue(int intensity);
    [[nodiscard]] bool judgesValues() const { return !by_value_.empty(); }
    /// Whether the table calls the current row's peptide shared.
    [[nodiscard]] bool callsShared();

    /// After the last row: warns of filters that were needed or asked for, and had nothing to act on.
    void finish(RunLog& log) const;

  private:
    struct Applied
    {
      const RowFilter* filter;
      int column;
      double limit;   ///< For the rules that compare numbers.
      int names = -1; ///< See RowFilter::names.
    };

    void add_(const RowFilter& filter, const HeaderIndex& index);
    void addByRun_(const TableLayout& layout, const RowFilter& filter);
    void requireColumn_(std::string_view option, double cutoff, RowFilter::Rule rule) const;
    [[nodiscard]] double qValue_(const Applied& applied);
    [[nodiscard]] bool fails_(const Applied& applied);

    const TableFormat& format_;
    const ReadOptions& options_;
    TableRows& table_;
    std::vector<Applied> filters_;
    std::vector<Applied> sharing_;
    std::multimap<int, Applied> by_value_; ///< By the place of the intensity that they judge.
    int row_name_ = -1;                    ///< The column of the protein, in a table of proteins.
    int group_ids_ = -1;
    bool groups_have_marks_ = false;
    bool has_qvalues_ = false;
    bool has_channel_qvalues_ = false;
    std::set<std::string> good_groups_;
  };
}
