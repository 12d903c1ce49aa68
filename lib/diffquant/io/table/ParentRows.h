#pragma once

#include <diffquant/io/table/TableRows.h>
#include <diffquant/model/Measurements.h>

#include <map>
#include <set>
#include <tuple>

namespace DiffQuant
{
  /// For a table that repeats a peptide for each protein that has it, or a group for each of its members: gives the first row the
  /// proteins of all.
  class ParentRows
  {
  public:
    /// `column` is that of TableFormat::repeated_by_parent. The arguments must outlive the object.
    ParentRows(const TableRows& table, int column, Measurements& data) : table_(table), column_(column), data_(data) {}

    /// Whether the current row, with this feature and these values, repeats an earlier one.
    [[nodiscard]] bool joinsEarlier(const Feature& feature, const std::vector<double>& values);
    /// After the last row.
    void finish();

  private:
    const TableRows& table_;
    int column_;
    Measurements& data_;
    std::map<std::tuple<std::string, int, std::size_t>, Feature> first_rows_; ///< By cell, charge and the hash of the values.
    std::map<int, std::set<std::string>> parents_;                            ///< By Feature::peptide of a row that was repeated.
  };
}
