#pragma once

#include <diffquant/io/Input.h>
#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableProteins.h>
#include <diffquant/io/table/TableRows.h>

namespace DiffQuant
{
  /// Says which feature a table's current row is about, and enters its names, annotation and count in the catalog.
  class TableFeatures
  {
  public:
    TableFeatures(const TableLayout& layout, TableRows& table, MeasurementsBuilder& builder, const ReadOptions& options);

    [[nodiscard]] int proteinColumn() const { return proteins_.column(); }
    /// As the current row has them.
    [[nodiscard]] std::string_view proteins() const { return table_.text(proteinColumn()); }

    /// False if the row names no protein. The name of a site is left to TableSites.
    [[nodiscard]] bool read(Feature& feature, bool has_values, bool called_shared);

  private:
    int readPeptide_();
    int readCharge_();
    double readCount_(bool has_values);
    int readProteinRow_(const Feature& feature, bool has_values);
    void requireOneGroup_(int row, const Feature& feature);
    int readFragment_();

    const TableFormat& format_;
    TableRows& table_;
    MeasurementsBuilder& builder_;
    TableProteins proteins_;
    int peptide_, modifications_, modification_sites_, charge_, count_, counted_;
    int spare_peptide_ = -1;
    NameTable counted_pairs_; ///< Of a protein and a value of TableFormat::counted.
    std::vector<int> fragment_;
    std::string name_;
    std::vector<int> groups_; ///< The accessions behind each name of a protein table.
  };
}
