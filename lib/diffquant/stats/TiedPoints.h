#pragma once

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  /// Points (x, y) with the tied x joined. Counts of peptides tie heavily, so smoothers work on few classes and not on many points.
  struct TiedPoints
  {
    std::vector<double> x; ///< Distinct and increasing.
    std::vector<double> mean;
    std::vector<int> size;
    std::vector<double> sorted_x; ///< Of all points.
    double squares_within = 0;

    TiedPoints(std::span<const double> xs, std::span<const double> ys);

    [[nodiscard]] int points() const { return length(sorted_x); }
    /// The class means, joined by straight lines and flat beyond the ends.
    [[nodiscard]] double interpolate(double at) const;
  };
}
