#pragma once
// Boost.Math behind plain functions. None throws: an argument out of range gives NaN. Degrees of freedom may be infinite.

namespace DiffQuant
{
  [[nodiscard]] double normalCdf(double z);
  [[nodiscard]] double normalQuantile(double p);

  /// 2 P(T > |t|), computed in the tail.
  [[nodiscard]] double twoSidedP(double t, double df);
  /// The t >= 0 whose two-sided p-value is p.
  [[nodiscard]] double twoSidedQuantile(double p, double df);

  [[nodiscard]] double chiSquaredUpperTail(double x, double df);

  enum class Tail
  {
    Lower,
    Upper
  };

  /// The F distribution; only `df2` may be infinite.
  [[nodiscard]] double fTail(double f, double df1, double df2, Tail tail = Tail::Upper);
  [[nodiscard]] double fQuantile(double p, double df1, double df2, Tail tail);
  [[nodiscard]] double fDensity(double f, double df1, double df2);

  /// The mean of ln(s²/σ²) for a variance estimate on `df` degrees of freedom: ψ(df/2) - ln(df/2).
  [[nodiscard]] double logVarianceBias(double df);
  /// The variance of ln s²: ψ′(df/2).
  [[nodiscard]] double logVarianceSpread(double df);
  /// The inverse of logVarianceSpread; infinite for a spread <= 0 (Smyth 2004, appendix).
  [[nodiscard]] double dfOfLogVarianceSpread(double spread);
}
