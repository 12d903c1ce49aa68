#pragma once

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  /// table(i, j) ≈ overall + rows[i] + columns[j]. A row or column without values has a missing effect.
  struct PolishEffects
  {
    double overall = 0;
    std::vector<double> rows;
    std::vector<double> columns;
  };

  /// Tukey's median polish, rows first. It stops after 10 rounds, or when the absolute residuals change by less than 1 %:
  /// that loose rule shows in the published numbers.
  [[nodiscard]] PolishEffects medianPolish(Matrix table);
}
