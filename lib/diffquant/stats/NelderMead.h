#pragma once
// The simplex search of Nelder and Mead 1965, Comput J 7:308: for a few parameters and a cheap, smooth function.

#include <functional>
#include <span>
#include <vector>

namespace DiffQuant
{
  /// A local minimum of `f` near `start`. The first simplex has edges of length `step`, and the search ends when its values lie within
  /// `tolerance` of each other, or after 200 steps per parameter. Newton's method then finishes it where it can,
  /// so that a change in the last digits of `f`, which may send the simplex another way, does not show in the result.
  [[nodiscard]] std::vector<double> minimiseBySimplex(const std::function<double(std::span<const double>)>& f,
                                                      const std::vector<double>& start, double step, double tolerance);
}
