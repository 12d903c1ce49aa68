#pragma once
// A first look at the raw values of the columns that a design uses.

#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  struct ColumnSurvey
  {
    int sample = 0;
    ColumnRef place;
    int count = 0;
    int ones = 0;
    double smallest = infinite;
    int at_smallest = 0;
    double next_smallest = infinite;
    double largest = 0;

    // From an even selection of the values:
    double median = missing;
    bool whole_numbers = true;
    double filler = missing; ///< A value far commoner than any other, as a measurement would not be.

    [[nodiscard]] bool isConstant() const { return count >= 5 && smallest == largest; }
  };

  /// One for each source of each sample, empty channels aside.
  [[nodiscard]] std::vector<ColumnSurvey> surveyColumns(const Measurements& measurements, const Design& design);

  /// The median of the columns' medians, constant ones aside.
  [[nodiscard]] double typicalValue(std::span<const ColumnSurvey> columns);

  [[nodiscard]] inline InputColumn& columnAt(Measurements& measurements, ColumnRef place)
  {
    return measurements.blocks[place.block].columns[place.column];
  }
}
