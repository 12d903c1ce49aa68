#include <diffquant/stats/Matrix.h>

#include <algorithm>
#include <numeric>

namespace DiffQuant
{
  std::vector<double> Matrix::column(int j) const
  {
    std::vector<double> result(rows_);
    for (int i = 0; i < rows_; ++i) result[i] = (*this)(i, j);
    return result;
  }

  Matrix Matrix::selectRows(std::span<const int> wanted) const
  {
    Matrix result(length(wanted), columns_);
    for (int i = 0; i < result.rows_; ++i) std::ranges::copy(row(wanted[i]), result.row(i).begin());
    return result;
  }

  Matrix Matrix::selectColumns(std::span<const int> wanted) const
  {
    return select(indices(rows_), wanted);
  }

  Matrix Matrix::select(std::span<const int> rows, std::span<const int> columns) const
  {
    Matrix result(length(rows), length(columns));
    for (int i = 0; i < result.rows_; ++i)
      for (int j = 0; j < result.columns_; ++j) result(i, j) = (*this)(rows[i], columns[j]);
    return result;
  }

  Matrix Matrix::transposed() const
  {
    Matrix result(columns_, rows_);
    for (int i = 0; i < rows_; ++i)
      for (int j = 0; j < columns_; ++j) result(j, i) = (*this)(i, j);
    return result;
  }

  void subtractFromColumns(Matrix& values, std::span<const double> amounts)
  {
    for (int i = 0; i < values.rows(); ++i)
      for (int j = 0; j < values.columns(); ++j) values(i, j) -= amounts[j];
  }

  double dot(std::span<const double> a, std::span<const double> b)
  {
    return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
  }

  std::vector<int> evenSelection(const std::vector<int>& items, std::int64_t most)
  {
    if (length(items) <= most) return items;
    std::vector<int> chosen(most);
    for (std::int64_t i = 0; i < most; ++i) chosen[i] = items[i * length(items) / most];
    return chosen;
  }

  std::vector<int> indices(int count)
  {
    std::vector<int> result(count);
    std::iota(result.begin(), result.end(), 0);
    return result;
  }
}
