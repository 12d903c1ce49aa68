#pragma once
// Eigen's LLT fails on a singular matrix, and its LDLT does not say which right-hand sides lie in the range. Both are everyday
// questions here: gaps make the columns of a model depend on each other, and then only some contrasts can be estimated.

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  /// G = L Lᵀ for a positive semi-definite G. L has a zero column for each column of G that depends on earlier ones.
  class SemidefiniteCholesky
  {
  public:
    SemidefiniteCholesky() = default;
    /// Reads the lower triangle. A column is dependent if less than `tolerance` of its diagonal, or of 1, is left unexplained.
    SemidefiniteCholesky(Matrix products, double tolerance);

    [[nodiscard]] int rank() const { return rank_; }
    [[nodiscard]] bool isDependent(int column) const { return factor_(column, column) == 0; }

    /// Solves L w = v in place. At each dependent column it leaves the part of v that L cannot give, which is zero if v lies in the
    /// range of G.
    void solveLower(std::span<double> v) const;
    /// Solves Lᵀ x = w in place, with 0 at the dependent columns.
    void solveUpper(std::span<double> w) const;

    /// Gives up the storage, for use in the next decomposition.
    [[nodiscard]] Matrix release() { return std::move(factor_); }

  private:
    Matrix factor_;
    int rank_ = 0;
  };
}
