#include <diffquant/stats/Cholesky.h>

#include <algorithm>

namespace DiffQuant
{
  SemidefiniteCholesky::SemidefiniteCholesky(Matrix products, double tolerance) : factor_(std::move(products))
  {
    for (int i = 0; i < factor_.rows(); ++i)
    {
      const std::span<double> own = factor_.row(i);
      for (int j = 0; j < i; ++j) own[j] = isDependent(j) ? 0 : (own[j] - dot(own.first(j), factor_.row(j))) / factor_(j, j);
      const double unexplained = own[i] - dot(own.first(i), own);
      const bool independent = unexplained > tolerance * std::max(1.0, own[i]);
      own[i] = independent ? std::sqrt(unexplained) : 0;
      rank_ += independent ? 1 : 0;
    }
  }

  void SemidefiniteCholesky::solveLower(std::span<double> v) const
  {
    for (int i = 0; i < length(v); ++i)
    {
      v[i] -= dot(factor_.row(i).first(i), v);
      if (!isDependent(i)) v[i] /= factor_(i, i);
    }
  }

  void SemidefiniteCholesky::solveUpper(std::span<double> w) const
  {
    for (int i = length(w) - 1; i >= 0; --i)
    {
      w[i] = isDependent(i) ? 0 : w[i] / factor_(i, i);
      for (int j = 0; j < i; ++j) w[j] -= factor_(i, j) * w[i];
    }
  }
}
