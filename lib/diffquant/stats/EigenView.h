#pragma once
// For source files only: Eigen is too heavy for our headers.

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

  [[nodiscard]] inline Matrix toMatrix(const Eigen::MatrixXd& values)
  {
    Matrix result(static_cast<int>(values.rows()), static_cast<int>(values.cols()));
    view(result) = values;
    return result;
  }
}
