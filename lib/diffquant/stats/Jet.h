#pragma once
// Forward automatic differentiation to second order.

#include <diffquant/stats/Matrix.h>

#include <array>
#include <cmath>

namespace DiffQuant
{
  /// A number with its gradient and Hessian in N variables.
  template <int N>
  struct Jet
  {
    double value = 0;
    std::array<double, N> slope{};
    std::array<double, (N * N + N) / 2> curvature{}; ///< The lower triangle, by rows.

    /// The place in `curvature` of the derivative by variables i and j <= i.
    static constexpr int place(int i, int j) { return (i * i + i) / 2 + j; }

    /// Adds `sign` a b.
    void addProduct(const Jet& a, const Jet& b, double sign = 1)
    {
      value += sign * (a.value * b.value);
#pragma GCC unroll 4
      for (int i = 0; i < N; ++i)
      {
        slope[i] += sign * (a.value * b.slope[i] + a.slope[i] * b.value);
#pragma GCC unroll 4
        for (int j = 0; j <= i; ++j)
          curvature[place(i, j)] += sign * (a.value * b.curvature[place(i, j)] + a.curvature[place(i, j)] * b.value +
                                            a.slope[i] * b.slope[j] + a.slope[j] * b.slope[i]);
      }
    }

    /// Adds f(x), given f and its first two derivatives at x.value.
    void addFunction(const Jet& x, double f, double first, double second)
    {
      value += f;
#pragma GCC unroll 4
      for (int i = 0; i < N; ++i)
      {
        slope[i] += first * x.slope[i];
#pragma GCC unroll 4
        for (int j = 0; j <= i; ++j) curvature[place(i, j)] += first * x.curvature[place(i, j)] + second * x.slope[i] * x.slope[j];
      }
    }

    /// Adds `weight` ln x.
    void addLog(const Jet& x, double weight = 1)
    {
      const double inverse = 1 / x.value;
      addFunction(x, weight * std::log(x.value), weight * inverse, -weight * inverse * inverse);
    }

    [[nodiscard]] Jet operator*(const Jet& other) const
    {
      Jet product;
      product.addProduct(*this, other);
      return product;
    }

    [[nodiscard]] Jet reciprocal() const
    {
      const double inverse = 1 / value;
      Jet result;
      result.addFunction(*this, inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
      return result;
    }

    [[nodiscard]] double hessian(int i, int j) const
    {
      return curvature[i < j ? place(j, i) : place(i, j)];
    }

    /// The Hessian in some of the variables.
    [[nodiscard]] Matrix hessianOf(std::span<const int> variables) const
    {
      Matrix part(length(variables), length(variables));
      for (int a = 0; a < part.rows(); ++a)
        for (int b = 0; b < part.columns(); ++b) part(a, b) = hessian(variables[a], variables[b]);
      return part;
    }

    /// The same function, taken to depend on M >= N variables.
    template <int M>
    [[nodiscard]] Jet<M> widened() const
    {
      Jet<M> wide{value};
      for (int i = 0; i < N; ++i) wide.slope[i] = slope[i];
      for (int i = 0; i < place(N, 0); ++i) wide.curvature[i] = curvature[i];
      return wide;
    }
  };
}
