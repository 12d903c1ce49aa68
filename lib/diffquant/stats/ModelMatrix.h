#pragma once

#include <diffquant/stats/Matrix.h>

#include <memory>

namespace DiffQuant
{
  /// The matrix of a linear model, prepared for many fits. Copies share their storage.
  ///
  /// The columns of one factor have no row in common, so their cross-products are diagonal under any weights. If there are many, as
  /// with hundreds of pairs, they are absorbed: a fit then takes time in proportion to the rows, not to the cube of the columns.
  class ModelMatrix
  {
  public:
    ModelMatrix(Matrix x); // not explicit: a single fit need not know of this class

    [[nodiscard]] int rows() const { return parts_->whole.rows(); }
    [[nodiscard]] int columns() const { return parts_->whole.columns(); }
    [[nodiscard]] std::span<const double> row(int i) const { return parts_->whole.row(i); }

    /// The columns that are not absorbed.
    [[nodiscard]] const Matrix& dense() const { return parts_->dense; }
    [[nodiscard]] int firstAbsorbed() const { return parts_->first_absorbed; }
    [[nodiscard]] int absorbedColumns() const { return columns() - dense().columns(); }
    /// Which of the absorbed columns holds the row's 1; -1 if none does.
    [[nodiscard]] int categoryOf(int row) const { return parts_->categories[row]; }

  private:
    struct Parts
    {
      Matrix whole;
      Matrix dense;
      int first_absorbed = 0;
      std::vector<int> categories;
    };

    std::shared_ptr<const Parts> parts_;
  };
}
