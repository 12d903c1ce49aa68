#pragma once
// Brent's minimiser (Brent 1973, Algorithms for Minimization without Derivatives, chapter 5), started at the golden point.
// Boost's starts at an end, and so may find another of several minima than R does.

#include <functional>

namespace DiffQuant
{
  /// The place of a local minimum of `f` between the bounds, to about 1e-4.
  [[nodiscard]] double minimiseByBrent(const std::function<double(double)>& f, double lower, double upper);
}
