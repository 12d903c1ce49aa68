#pragma once

#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableRows.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/DesignTable.h>

namespace DiffQuant
{
  /// Says where in the Measurements the intensities of a table's current row belong, and gathers the table's own design.
  class TableColumns
  {
  public:
    TableColumns(const TableLayout& layout, const TableRows& table, MeasurementsBuilder& builder);

    /// One place for each of the layout's intensity columns.
    [[nodiscard]] const std::vector<ColumnRef>& locate();

    /// See Measurements::standard: the heavy channel of two, if it has no condition of its own in any run.
    [[nodiscard]] std::string findStandard() const;

    /// Once the labels are sorted. In natural order of runs and channels, so that the order of the table's rows does not matter.
    [[nodiscard]] std::optional<DesignTable> ownDesign() const;

  private:
    /// A run, or a run and channel, that cells of a row name.
    struct Place
    {
      std::vector<ColumnRef> columns;
      std::vector<std::string> cells; ///< Run, channel, then the design columns.
      std::int64_t line = 0;          ///< Where it first occurs.
      int next = -1;                  ///< The place of the row that last followed one of this place.
    };

    ColumnRef addColumn_(const std::string& block, InputColumn column);
    Place addPlace_(std::string_view run, std::string_view channel);
    [[nodiscard]] std::vector<std::string> aliases_() const;
    void checkDesign_(const Place& place) const;
    [[nodiscard]] std::vector<int> describedPlaces_(bool by_channel) const;

    const TableLayout& layout_;
    const TableRows& table_;
    MeasurementsBuilder& builder_;
    int run_;
    int channel_; ///< Of reporters or of MS1 labels.
    std::vector<int> alias_columns_;
    std::vector<int> design_columns_;
    std::vector<std::string> design_names_;
    NameTable keys_;
    std::string key_;
    std::vector<Place> places_;
    int last_ = 0;
  };
}
