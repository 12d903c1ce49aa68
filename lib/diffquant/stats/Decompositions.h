#pragma once
// Eigen's decompositions take long to compile, so they are instantiated here, once.

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  /// a = u diag(values) vᵀ, cut to the numerical rank: u and v have one column per singular value kept.
  struct SingularValues
  {
    Matrix u;
    std::vector<double> values; ///< Decreasing.
    Matrix v;
  };

  /// Keeps the singular values above `tolerance` times the largest.
  [[nodiscard]] SingularValues decomposeSingular(const Matrix& a, double tolerance = 1e-9);

  struct SymmetricEigen
  {
    std::vector<double> values; ///< Increasing.
    Matrix vectors;             ///< One per column.
  };

  [[nodiscard]] SymmetricEigen decomposeSymmetric(const Matrix& a);

  /// The x of a x = b for a positive definite `a`, of which the lower triangle is read; all missing if it is not.
  [[nodiscard]] Matrix solvePositiveDefinite(const Matrix& a, const Matrix& b);

  /// The shortest x that minimises |a x - y|.
  [[nodiscard]] std::vector<double> solveLeastSquares(const SingularValues& a, std::span<const double> y);
}
