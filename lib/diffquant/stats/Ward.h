#pragma once
// Hierarchical clustering by Ward's criterion (R's ward.D2), in memory that grows only with the rows.

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  struct Dendrogram
  {
    /// The rows from left to right. Of two branches, that whose values peak in earlier columns comes first.
    std::vector<int> order;
    /// The places in `order` before which the tree parts, the highest first: the first k - 1 of them give k clusters.
    std::vector<int> cuts;
  };

  /// On Euclidean distances. No value may be missing.
  [[nodiscard]] Dendrogram clusterByWard(Matrix rows);
}
