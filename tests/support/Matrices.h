#pragma once

#include <diffquant/stats/Matrix.h>

#include <algorithm>

namespace DiffQuant::Testing
{
  inline Matrix matrixOf(const std::vector<std::vector<double>>& rows)
  {
    Matrix matrix(length(rows), length(rows.front()));
    for (int i = 0; i < matrix.rows(); ++i) std::ranges::copy(rows[i], matrix.row(i).begin());
    return matrix;
  }
}
