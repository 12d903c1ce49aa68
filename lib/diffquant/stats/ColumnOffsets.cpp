#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/ParallelRanges.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr int substitute_rows = 500;   ///< Incomplete rows that stand in for complete ones: a column sees only some of them.
    constexpr double mode_bandwidth = 0.5; ///< In robust standard deviations.

    /// Applies `statistic` to the values present in each column, less the `row_centres` if there are any.
    std::vector<double> overColumns(const Matrix& values, std::span<const int> rows, std::span<const int> columns,
                                    std::span<const double> row_centres, double (*statistic)(std::span<double>))
    {
      constexpr int batch = 8; // the columns of one cache line
      std::vector<double> results(columns.size());
      parallelFor((length(columns) + batch - 1) / batch, [&](int b) {
        const int first = b * batch;
        Matrix gathered(std::min(batch, length(columns) - first), length(rows));
        std::vector<int> counts(gathered.rows());
        for (int i = 0; i < length(rows); ++i)
        {
          const double abundance = row_centres.empty() ? 0 : row_centres[i];
          for (int k = 0; k < gathered.rows(); ++k)
          {
            const double deviation = values(rows[i], columns[first + k]) - abundance;
            gathered(k, counts[k]) = deviation; // and overwritten if it is missing: gaps are too frequent to branch on
            counts[k] += isMissing(deviation) ? 0 : 1;
          }
        }
        for (int k = 0; k < gathered.rows(); ++k) results[first + k] = statistic(gathered.row(k).first(counts[k]));
      });
      return results;
    }

    double modeOrMedian(std::span<double> values)
    {
      return length(values) >= least_values_for_mode ? densityPeak(values, mode_bandwidth) : medianInPlace(values);
    }
  }

  bool hasValues(const Matrix& values, int column)
  {
    for (int row = 0; row < values.rows(); ++row)
      if (!isMissing(values(row, column))) return true;
    return false;
  }

  std::vector<double> countByColumn(const Matrix& values, std::span<const int> rows, std::span<const int> columns)
  {
    std::vector<int> counts(columns.size());
    parallelRanges(length(columns), band_of_columns, [&](int first, int end) {
      for (const int row : rows)
        for (int j = first; j < end; ++j) counts[j] += static_cast<int>(!isMissing(values(row, columns[j])));
    });
    return {counts.begin(), counts.end()};
  }

  std::vector<double> rowMeans(const Matrix& values, std::span<const int> rows, std::span<const int> columns,
                               std::span<const double> offsets)
  {
    std::vector<double> means(rows.size());
    parallelFor(length(rows), [&](int i) {
      RunningMean abundance;
      for (int j = 0; j < length(columns); ++j) abundance.add(values(rows[i], columns[j]) - offsets[j]);
      means[i] = abundance.value();
    });
    return means;
  }

  std::vector<double> columnMedians(const Matrix& values, std::span<const int> rows, std::span<const int> columns,
                                    std::span<const double> row_centres)
  {
    return overColumns(values, rows, columns, row_centres, medianInPlace);
  }

  Anchors chooseAnchors(const Matrix& values, std::span<const int> rows, std::span<const int> columns)
  {
    std::vector<int> counts(values.rows());
    Anchors anchors;
    for (const int row : rows)
    {
      for (const int column : columns) counts[row] += isMissing(values(row, column)) ? 0 : 1;
      if (counts[row] > 0) anchors.rows.push_back(row);
    }
    if (anchors.rows.empty()) return anchors;

    const auto measured = length(columns) - std::ranges::count(countByColumn(values, rows, columns), 0); // an empty one spoils no row
    anchors.complete = std::ranges::count(counts, measured) >= std::min(least_values_for_mode, length(anchors.rows));
    std::vector<int> sorted = counts;
    std::ranges::sort(sorted, std::greater());
    const int needed = anchors.complete ? sorted.front() : sorted[std::min(substitute_rows, length(anchors.rows)) - 1];
    std::erase_if(anchors.rows, [&](int row) { return counts[row] < needed; });
    return anchors;
  }

  std::vector<double> centreColumns(const Matrix& values, const Anchors& anchors, std::span<const int> columns, Centre centre)
  {
    std::vector<double> offsets(columns.size(), 0);
    // The mean of an incomplete row carries the offsets of the columns it has, which a few rounds take out.
    const int rounds = anchors.complete ? 1 : 8;
    for (int round = 0; round < rounds; ++round)
    {
      const std::vector<double> abundances = rowMeans(values, anchors.rows, columns, offsets);
      offsets = overColumns(values, anchors.rows, columns, abundances, centre == Centre::Mode ? modeOrMedian : medianInPlace);
    }
    return offsets;
  }

  std::vector<double> columnCentres(const Matrix& values, Centre centre)
  {
    return overColumns(values, indices(values.rows()), indices(values.columns()), {},
                       centre == Centre::Mode ? modeOrMedian : medianInPlace);
  }

  std::vector<double> completeOffsets(const Matrix& values, std::span<const int> rows, std::span<const int> columns,
                                      std::vector<double> offsets)
  {
    const std::vector<int> open = indicesWhere(length(offsets), [&](int j) { return isMissing(offsets[j]); });
    if (open.empty()) return offsets;
    const std::vector<double> found = columnMedians(values, rows, pick(columns, open), rowMeans(values, rows, columns, offsets));
    for (int i = 0; i < length(open); ++i) offsets[open[i]] = found[i];
    return offsets;
  }
}
