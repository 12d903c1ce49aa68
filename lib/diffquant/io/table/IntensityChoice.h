#pragma once
// Which of a table's intensities is read, and on which scale its program wrote it.

#include <diffquant/io/Input.h>
#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableRows.h>

namespace DiffQuant
{
  /// Whether the table's program has normalised these intensities.
  [[nodiscard]] bool isNormalised(const TableLayout& layout);

  /// The layout for -intensity_column, or for raw values if they are wanted, or else the `usual` one. Tells the user which.
  /// @throws Error if the table has no such intensity.
  [[nodiscard]] TableLayout chooseIntensity(const TableLayout& usual, const TableRows& table, const ReadOptions& options, RunLog& log);

  /// `stated`, unless that is Auto and the format shows that the table holds logarithms.
  [[nodiscard]] IntensityScale chooseScale(const TableFormat& format, const TableRows& table, IntensityScale stated, RunLog& log);
}
