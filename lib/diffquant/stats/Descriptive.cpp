#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LongMedian.h>
#include <diffquant/stats/ParallelRanges.h>
#include <diffquant/stats/ZeroIfMissing.h>

#include <algorithm>

namespace DiffQuant
{
  int countPresent(std::span<const double> values)
  {
    return static_cast<int>(std::ranges::count_if(values, [](double value) { return !isMissing(value); }));
  }

  std::vector<double> presentValues(std::span<const double> values)
  {
    std::vector<double> present(values.begin(), values.end());
    std::erase_if(present, isMissing);
    return present;
  }

  double mean(std::span<const double> values)
  {
    RunningMean running;
    for (const double value : values) running.add(value);
    return running.value();
  }

  double variance(std::span<const double> values)
  {
    const double centre = mean(values);
    double squares = 0;
    for (const double value : values)
      if (!isMissing(value)) squares += (value - centre) * (value - centre);
    const int count = countPresent(values);
    return count > 1 ? squares / (count - 1) : missing;
  }

  double median(std::span<const double> values)
  {
    thread_local std::vector<double> present; // spares an allocation in the summaries' inner loops
    if (present.size() < values.size()) present.resize(values.size());
    double* end = present.data();
    for (const double value : values)
    {
      *end = value; // and overwritten if it is missing: gaps are too frequent to branch on
      end += isMissing(value) ? 0 : 1;
    }
    return medianInPlace({present.data(), end});
  }

  std::vector<double> columnMeans(const Matrix& values)
  {
    std::vector<RunningMean> running(values.columns());
    parallelRanges(values.columns(), band_of_columns, [&](int first, int end) {
      for (int i = 0; i < values.rows(); ++i)
        for (int j = first; j < end; ++j)
        {
          running[j].sum += zeroIfMissing(values(i, j));
          running[j].count += isMissing(values(i, j)) ? 0 : 1;
        }
    });
    std::vector<double> means(running.size());
    std::ranges::transform(running, means.begin(), &RunningMean::value);
    return means;
  }

  std::vector<double> columnMedians(const Matrix& values)
  {
    const Matrix by_column = values.transposed();
    std::vector<double> medians(values.columns());
    for (int j = 0; j < values.columns(); ++j) medians[j] = median(by_column.row(j));
    return medians;
  }

  double medianInPlace(std::span<double> values)
  {
    if (values.empty()) return missing;
    return longMedian(values);
  }

  double quantileOfSorted(std::span<const double> sorted, double p)
  {
    if (sorted.empty()) return missing;
    const double position = p * (length(sorted) - 1);
    const int below = static_cast<int>(position);
    if (below + 1 >= length(sorted)) return sorted.back();
    return sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
  }

  double densityPeak(std::span<const double> values, double bandwidth)
  {
    const std::vector<double> present = presentValues(values);
    double peak = median(present);
    std::vector<double> deviations = present;
    for (double& deviation : deviations) deviation = std::abs(deviation - peak);
    const double width = bandwidth * 1.4826 * medianInPlace(deviations);
    for (int round = 0; round < 1000 && width > 0; ++round)
    {
      double weights = 0;
      double pull = 0;
      for (const double value : present)
      {
        const double z = (value - peak) / width;
        const double weight = std::exp(-z * z / 2);
        weights += weight;
        pull += weight * (value - peak);
      }
      peak += pull / weights;
      if (std::abs(pull / weights) < 1e-12) break;
    }
    return peak;
  }

  std::vector<double> adjustBenjaminiHochberg(std::span<const double> p)
  {
    std::vector<int> order = indicesWhere(length(p), [&](int i) { return !isMissing(p[i]); });
    std::ranges::sort(order, {}, [&](int i) { return p[i]; });
    std::vector<double> adjusted(p.size(), missing);
    double least = 1;
    for (int rank = length(order); rank >= 1; --rank)
    {
      least = std::min(least, p[order[rank - 1]] * length(order) / rank);
      adjusted[order[rank - 1]] = least;
    }
    return adjusted;
  }
}
