#pragma once
// Additive offsets of the columns of a matrix with gaps. Each function reads the given rows and columns only, and has one offset
// or result per given column; it is missing for a column without values.

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  /// Below this many values a density peak is not to be trusted.
  inline constexpr int least_values_for_mode = 20;

  [[nodiscard]] bool hasValues(const Matrix& values, int column);

  /// The number of values in each column.
  [[nodiscard]] std::vector<double> countByColumn(const Matrix& values, std::span<const int> rows, std::span<const int> columns);

  /// The mean of each row, after the offsets are subtracted. Columns with a missing offset stay out.
  [[nodiscard]] std::vector<double> rowMeans(const Matrix& values, std::span<const int> rows, std::span<const int> columns,
                                             std::span<const double> offsets);

  /// The median of each column; if `row_centres` (one per given row) are given, of its deviations from them.
  [[nodiscard]] std::vector<double> columnMedians(const Matrix& values, std::span<const int> rows, std::span<const int> columns,
                                                  std::span<const double> row_centres = {});

  /// The rows on which columns are compared.
  struct Anchors
  {
    std::vector<int> rows;
    bool complete = true; ///< Each has a value in every column that has any.
  };

  /// The complete rows; if these are too few for a mode, the 500 most complete.
  [[nodiscard]] Anchors chooseAnchors(const Matrix& values, std::span<const int> rows, std::span<const int> columns);

  enum class Centre
  {
    Median,
    Mode ///< The median still serves a column with too few values.
  };

  /// The centre of each column's deviations from the means of the anchors.
  [[nodiscard]] std::vector<double> centreColumns(const Matrix& values, const Anchors& anchors, std::span<const int> columns,
                                                  Centre centre);

  /// The centre of each column's own values.
  [[nodiscard]] std::vector<double> columnCentres(const Matrix& values, Centre centre);

  /// Replaces each missing offset by the median distance of its column from the columns that have one, if they share a row.
  [[nodiscard]] std::vector<double> completeOffsets(const Matrix& values, std::span<const int> rows, std::span<const int> columns,
                                                    std::vector<double> offsets);
}
