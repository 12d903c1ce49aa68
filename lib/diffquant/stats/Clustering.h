#pragma once

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  /// The mean squared difference of each pair of rows, over the columns that both have; missing if there is none.
  [[nodiscard]] Matrix squaredDistances(const Matrix& rows);

  /// Pearson's correlation of each pair of rows, over the columns that both have; missing for fewer than three, or no variation.
  [[nodiscard]] Matrix correlations(const Matrix& rows);

  /// The order of the leaves after clustering by average linkage. A missing distance counts as the largest.
  [[nodiscard]] std::vector<int> clusterOrder(Matrix distances);
}
