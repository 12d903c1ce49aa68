#pragma once

#include <cmath>
#include <cstddef>
#include <iterator>
#include <limits>
#include <span>
#include <vector>

#include <cstdint>

namespace DiffQuant
{
  /// A value that was not measured or cannot be computed.
  inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();
  inline constexpr double infinite = std::numeric_limits<double>::infinity();

  [[nodiscard]] inline bool isMissing(double value)
  {
    return std::isnan(value);
  }

  /// A container's size as an int, the index type of this library.
  template <typename Container>
  [[nodiscard]] int length(const Container& container)
  {
    return static_cast<int>(std::size(container));
  }

  /// Row-major storage that keeps Eigen out of our headers. stats/EigenView.h maps it for algebra.
  class Matrix
  {
  public:
    Matrix() = default;
    Matrix(int rows, int columns, double fill = missing) : rows_(rows), columns_(columns), values_(offset_(rows), fill) {}

    [[nodiscard]] int rows() const { return rows_; }
    [[nodiscard]] int columns() const { return columns_; }
    [[nodiscard]] double& operator()(int i, int j) { return values_[offset_(i) + j]; }
    [[nodiscard]] double operator()(int i, int j) const { return values_[offset_(i) + j]; }
    [[nodiscard]] std::span<double> row(int i) { return {values_.data() + offset_(i), static_cast<std::size_t>(columns_)}; }
    [[nodiscard]] std::span<const double> row(int i) const { return {values_.data() + offset_(i), static_cast<std::size_t>(columns_)}; }
    [[nodiscard]] std::span<double> values() { return values_; }
    [[nodiscard]] std::span<const double> values() const { return values_; }

    [[nodiscard]] std::vector<double> column(int j) const;
    [[nodiscard]] Matrix selectRows(std::span<const int> wanted) const;
    [[nodiscard]] Matrix selectColumns(std::span<const int> wanted) const;
    [[nodiscard]] Matrix select(std::span<const int> rows, std::span<const int> columns) const;
    [[nodiscard]] Matrix transposed() const;

  private:
    [[nodiscard]] std::size_t offset_(int i) const { return static_cast<std::size_t>(i) * static_cast<std::size_t>(columns_); }

    int rows_ = 0;
    int columns_ = 0;
    std::vector<double> values_;
  };

  /// Subtracts one amount from each column.
  void subtractFromColumns(Matrix& values, std::span<const double> amounts);

  /// Over the length of `a`.
  [[nodiscard]] double dot(std::span<const double> a, std::span<const double> b);

  /// The items at the `wanted` places.
  template <typename Container>
  [[nodiscard]] auto pick(const Container& items, std::span<const int> wanted)
  {
    std::vector<std::remove_cv_t<typename Container::value_type>> picked;
    picked.reserve(wanted.size());
    for (const int i : wanted) picked.push_back(items[i]);
    return picked;
  }

  /// At most `most` of the items, evenly spread.
  [[nodiscard]] std::vector<int> evenSelection(const std::vector<int>& items, std::int64_t most);

  /// 0, 1, ..., count - 1.
  [[nodiscard]] std::vector<int> indices(int count);

  /// Those of 0, 1, ..., count - 1 for which `wanted` holds.
  template <typename Predicate>
  [[nodiscard]] std::vector<int> indicesWhere(int count, const Predicate& wanted)
  {
    std::vector<int> chosen;
    for (int i = 0; i < count; ++i)
      if (wanted(i)) chosen.push_back(i);
    return chosen;
  }
}
