#pragma once

#include <diffquant/io/Input.h>
#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableRows.h>
#include <diffquant/model/Modification.h>

namespace DiffQuant
{
  /// Whether the cell is like `S17` or `S17_T19`.
  [[nodiscard]] bool isPosition(std::string_view cell);
  /// Whether FragPipe's `Index` is that of a site.
  [[nodiscard]] bool isIndexOfSite(std::string_view cell);

  /// Says which site the current row of a table of sites is about.
  class TableSites
  {
  public:
    /// Notes in the builder's data that it will hold sites. @throws Error if the options do not suit the table.
    TableSites(const TableFormat& format, TableRows& table, MeasurementsBuilder& builder, const ReadOptions& options);

    /// Why the row is to be left out; empty to keep it.
    [[nodiscard]] std::string_view reject() const;
    /// Gives a feature that has its parents its site and its name. `multiplicity` is that of the intensities read; 0 if the header has
    /// none.
    void read(Feature& feature, int multiplicity);
    /// After the last row: settles the modification of a table that does not name it.
    void finish();

  private:
    /// "S17" for each protein of the row.
    [[nodiscard]] std::vector<std::string> positions_() const;
    [[noreturn]] void refusePosition_() const;

    const SiteColumns& description_;
    TableRows& table_;
    Measurements& data_;
    Modification wanted_;
    std::string other_modification_; ///< The reason for leaving it out.
    int position_, residue_, multiplicity_, modification_, precursor_, protein_, group_;
    std::int64_t lead_of_hydroxyls_ = 0; ///< The rows on S, T or Y, less the others.
  };
}
