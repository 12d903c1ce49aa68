#pragma once

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  // Unless they say otherwise, these skip missing values, and give `missing` when too few are left.

  struct RunningMean
  {
    double sum = 0;
    int count = 0;

    void add(double value)
    {
      if (isMissing(value)) return;
      sum += value;
      ++count;
    }
    [[nodiscard]] double value() const { return count > 0 ? sum / count : missing; }
  };

  [[nodiscard]] int countPresent(std::span<const double> values);
  [[nodiscard]] std::vector<double> presentValues(std::span<const double> values);
  [[nodiscard]] double mean(std::span<const double> values);

  /// With divisor n - 1.
  [[nodiscard]] double variance(std::span<const double> values);

  /// An even count averages the middle two.
  [[nodiscard]] double median(std::span<const double> values);

  [[nodiscard]] std::vector<double> columnMeans(const Matrix& values);
  [[nodiscard]] std::vector<double> columnMedians(const Matrix& values);

  /// The median without a copy. Reorders `values`, none of which may be missing.
  [[nodiscard]] double medianInPlace(std::span<double> values);

  /// Interpolates at position p (n - 1) of sorted values, none missing (R's type 7).
  [[nodiscard]] double quantileOfSorted(std::span<const double> sorted, double p);

  /// The peak of a Gaussian kernel density, found by mean shift from the median.
  /// The kernel's standard deviation is `bandwidth` times 1.4826 median absolute deviations.
  [[nodiscard]] double densityPeak(std::span<const double> values, double bandwidth);

  /// Benjamini-Hochberg adjusted p-values over those that are present.
  [[nodiscard]] std::vector<double> adjustBenjaminiHochberg(std::span<const double> p);
}
