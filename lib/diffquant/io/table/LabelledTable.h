#pragma once
// A table may give the MS1 label of a row in a column, in the peptide's name, or in both. Only the whole of it shows whether there
// are channels: a label-free MSstats table says L in every row, and a study of methylation has dimethyl groups.

#include <diffquant/io/table/TableFormats.h>

namespace DiffQuant
{
  /// For a table that was read as label-free, with the cells of its label column as the columns' channels. Leaves it label-free, or
  /// gives it the form of LabelKind::Ms1.
  void sortByLabels(MeasurementsBuilder& builder, const TableFormat& format, Repeats repeats);
}
