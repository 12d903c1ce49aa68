#pragma once

#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// Any method's abundances, as a linear model can take them: tested samples only, technical repeats averaged, and the plexes a block.
  struct VisitMeans
  {
    Design model;
    Matrix abundances; ///< The chosen rows of the results, by the samples of `model`.
  };

  [[nodiscard]] VisitMeans averageVisits(const Results& results, std::span<const int> rows);
}
