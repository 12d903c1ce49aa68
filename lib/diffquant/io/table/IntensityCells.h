#pragma once

#include <diffquant/io/Input.h>
#include <diffquant/io/MeasurementsBuilder.h>
#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableRows.h>

namespace DiffQuant
{
  /// Reads the intensities of a table's current row, and notes in each InputColumn how they were written. Where any column may be a
  /// sample, a cell that is no number becomes the column's defect, which matters only if the design uses it.
  class IntensityCells
  {
  public:
    /// The arguments must outlive the object.
    IntensityCells(const TableLayout& layout, TableRows& table, MeasurementsBuilder& builder, const ReadOptions& options);

    /// `places` has one for each of the layout's intensity columns. `multiplicity` counts from 1 in a layout that has them.
    void read(const std::vector<ColumnRef>& places, int multiplicity = 0);
    /// In place of read(), for a row that is left out as a contaminant: adds its intensities to InputColumn::contaminants.
    void countAsContaminant(const std::vector<ColumnRef>& places);
    /// Takes one of the row's values away.
    void blank(int intensity);
    /// Linear, or missing.
    [[nodiscard]] const std::vector<double>& values() const { return values_; }
    /// Whether a cell holds more than a 0.
    [[nodiscard]] bool hasValues() const { return has_values_; }

    /// After the last row.
    void finish();

  private:
    void surveyNotation_();
    [[nodiscard]] double asIntensity_(double number) const;
    void noteDefect_(int column, InputColumn& target);
    [[nodiscard]] std::vector<Notation> notations_() const;

    const TableLayout& layout_;
    TableRows& table_;
    MeasurementsBuilder& builder_;
    const ReadOptions& options_;
    std::vector<double> values_;
    std::vector<ColumnRef> places_; ///< Of a table with a column per sample, where they never change.
    bool has_values_ = false;
  };
}
