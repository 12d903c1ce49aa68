#pragma once

#include <diffquant/io/Input.h>
#include <diffquant/io/MeasurementsBuilder.h>
#include <diffquant/io/table/Scale.h>
#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableRows.h>
#include <diffquant/io/text/Cells.h>

#include <optional>

namespace DiffQuant
{
  /// Reads the intensities of a table's current row. Where any column may be a sample, one that the design does not use may hold
  /// anything: its faults become its defect, and it has no say in the number format or the scale of the others.
  class IntensityCells
  {
  public:
    /// The builder must have the columns that the header gives. The arguments must outlive the object.
    IntensityCells(const TableLayout& layout, TableRows& table, MeasurementsBuilder& builder, const ReadOptions& options);

    /// `places` has one for each of the layout's intensity columns. `multiplicity` counts from 1 in a layout that has them.
    void read(const std::vector<ColumnRef>& places, int multiplicity = 0);
    /// Takes one of the row's values away.
    void blank(int intensity);
    /// Linear, or missing.
    [[nodiscard]] const std::vector<double>& values() const { return values_; }
    /// The places in values() that may be other than missing, in order.
    [[nodiscard]] const std::vector<int>& given() const { return given_; }
    /// Whether a cell holds more than a 0.
    [[nodiscard]] bool hasValues() const { return has_values_; }

    /// After the last row. @throws Error if the table is on another scale than the options say.
    void finish(RunLog& log);

  private:
    [[nodiscard]] std::optional<Design> design_() const;
    [[nodiscard]] InputColumn& columnAt_(ColumnRef place) { return builder_.data.blocks[place.block].columns[place.column]; }
    [[nodiscard]] bool readNumber_(int column, ColumnRef place, double& value);
    void readCell_(int intensity, int column, ColumnRef place);
    void noteDefect_(int column, ColumnRef place);

    const TableLayout& layout_;
    TableRows& table_;
    MeasurementsBuilder& builder_;
    const ReadOptions& options_;
    ScaleCheck scale_;
    std::vector<std::vector<std::optional<NumberReader>>> unused_; ///< By block and column. Empty if every column is a sample.
    std::vector<int> intensity_of_column_; ///< -1 for the other columns. Empty unless the intensities are in the order of their columns.
    std::vector<double> values_;
    std::vector<int> given_;
    bool has_values_ = false;
  };
}
