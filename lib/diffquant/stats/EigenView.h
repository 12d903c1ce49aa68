#pragma once
// For source files only: Eigen is too heavy for our headers.
//
// Products are written with lazyProduct. The matrices are small, and Eigen's blocked product chooses its order of summation by the
// processor's caches, which would show in the last digits.

#include <diffquant/stats/Matrix.h>

#include <Eigen/Core>

namespace DiffQuant
{
  using RowMajorMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

  [[nodiscard]] inline Eigen::Map<const RowMajorMatrix> view(const Matrix& matrix)
  {
    return {matrix.values().data(), matrix.rows(), matrix.columns()};
  }

  [[nodiscard]] inline Eigen::Map<RowMajorMatrix> view(Matrix& matrix)
  {
    return {matrix.values().data(), matrix.rows(), matrix.columns()};
  }

  [[nodiscard]] inline Eigen::Map<const Eigen::VectorXd> view(std::span<const double> values)
  {
    return {values.data(), static_cast<Eigen::Index>(values.size())};
  }

  [[nodiscard]] inline Eigen::Map<Eigen::VectorXd> view(std::vector<double>& values)
  {
    return {values.data(), static_cast<Eigen::Index>(values.size())};
  }

  template <typename Expression>
  [[nodiscard]] Matrix toMatrix(const Eigen::MatrixBase<Expression>& values)
  {
    Matrix result(static_cast<int>(values.rows()), static_cast<int>(values.cols()));
    view(result) = values;
    return result;
  }
}
