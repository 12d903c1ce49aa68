#pragma once
// Local quadratic regression with span 0.75 and tricube weights: Cleveland and Grosse 1991, Stat Comput 1:47.

#include <diffquant/stats/TiedPoints.h>

namespace DiffQuant
{
  struct LocalFit
  {
    double x = 0;
    double value = missing; ///< Missing if no point has weight there.
    double slope = missing;
  };

  /// The number of points in each local fit.
  [[nodiscard]] int loessNeighbours(const TiedPoints& classes);

  [[nodiscard]] LocalFit fitLocally(const TiedPoints& classes, double at);

  /// The local fits at the vertices of the k-d tree that R's loess builds, in increasing order.
  [[nodiscard]] std::vector<LocalFit> fitLoessVertices(const TiedPoints& classes);

  /// Cubic Hermite interpolation between the vertices on either side of `at`.
  [[nodiscard]] double blendVertices(std::span<const LocalFit> vertices, double at);
}
