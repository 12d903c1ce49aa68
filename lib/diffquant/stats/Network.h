#pragma once
// Abundances of the nodes of a graph, from measured differences along its edges.

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  struct MeasuredDifference
  {
    int from = 0;
    int to = 0;
    double value = 0;
    double weight = 1; ///< Above zero.
  };

  /// The weighted least-squares values of least norm: those of each connected set of nodes sum to zero.
  [[nodiscard]] std::vector<double> fitNetwork(int nodes, std::span<const MeasuredDifference> differences);
}
