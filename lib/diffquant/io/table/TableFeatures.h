#pragma once

#include <diffquant/io/Input.h>
#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableReader.h>

namespace DiffQuant
{
  /// Says which feature a table's current row is about, and enters its names, annotation and count in the catalog.
  class TableFeatures
  {
  public:
    TableFeatures(const TableFormat& format, TableReader& table, MeasurementsBuilder& builder, const ReadOptions& options);

    [[nodiscard]] int proteinColumn() const { return protein_; }

    /// Nothing if the row names no protein.
    [[nodiscard]] std::optional<Feature> read(bool has_values);

  private:
    int readParents_();
    int readPeptide_();
    int readCharge_();
    int readProteinRow_(bool has_values);
    void annotate_(int parents);

    const TableFormat& format_;
    TableReader& table_;
    MeasurementsBuilder& builder_;
    int protein_, other_parents_, peptide_, charge_, count_, gene_, description_;
    std::vector<int> details_;
    // Long tables repeat a name row after row.
    std::string last_proteins_;
    std::string last_peptide_;
    Feature last_{-1, 0, -1};
    std::string name_;
  };
}
