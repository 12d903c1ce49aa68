#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Matrix.h>

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/special_functions/polygamma.hpp>
#include <boost/math/special_functions/trigamma.hpp>

#include <numbers>

namespace DiffQuant
{
  namespace
  {
    namespace math = boost::math;
    namespace policies = boost::math::policies;
    // Long doubles would be several times slower and differ between processors.
    const policies::policy<policies::promote_double<false>, policies::domain_error<policies::ignore_error>,
                           policies::pole_error<policies::ignore_error>, policies::overflow_error<policies::ignore_error>,
                           policies::evaluation_error<policies::ignore_error>, policies::rounding_error<policies::ignore_error>>
        quiet;

    /// Beyond this the incomplete beta function loses more digits than the limiting distribution does.
    constexpr double limiting_df = 1e10;

    bool isProbability(double p)
    {
      return p >= 0 && p <= 1;
    }
  }

  double normalCdf(double z)
  {
    return std::erfc(-z / std::numbers::sqrt2) / 2;
  }

  double normalQuantile(double p)
  {
    return isProbability(p) ? -std::numbers::sqrt2 * math::erfc_inv(2 * p, quiet) : missing;
  }

  double twoSidedP(double t, double df)
  {
    return df > limiting_df ? 2 * normalCdf(-std::abs(t)) : fTail(t * t, 1, df);
  }

  double twoSidedQuantile(double p, double df)
  {
    return df > limiting_df ? -normalQuantile(p / 2) : std::sqrt(fQuantile(p, 1, df, Tail::Upper));
  }

  double chiSquaredUpperTail(double x, double df)
  {
    if (!(x >= 0 && df > 0)) return missing;
    return std::isinf(x) ? 0 : math::gamma_q(df / 2, x / 2, quiet);
  }

  double fTail(double f, double df1, double df2, Tail tail)
  {
    if (!(f >= 0 && df1 > 0 && df2 > 0)) return missing;
    const bool upper = tail == Tail::Upper;
    const double x = df1 * f;
    if (std::isinf(x)) return upper ? 0 : 1;
    if (df2 > limiting_df) return upper ? math::gamma_q(df1 / 2, x / 2, quiet) : math::gamma_p(df1 / 2, x / 2, quiet);
    // The smaller of the two equivalent arguments keeps its digits.
    if (x > df2)
      return upper ? math::ibeta(df2 / 2, df1 / 2, df2 / (df2 + x), quiet) : math::ibetac(df2 / 2, df1 / 2, df2 / (df2 + x), quiet);
    return upper ? math::ibetac(df1 / 2, df2 / 2, x / (df2 + x), quiet) : math::ibeta(df1 / 2, df2 / 2, x / (df2 + x), quiet);
  }

  double fQuantile(double p, double df1, double df2, Tail tail)
  {
    if (!(isProbability(p) && df1 > 0 && df2 > 0)) return missing;
    const bool upper = tail == Tail::Upper;
    if (df2 > limiting_df) return 2 / df1 * (upper ? math::gamma_q_inv(df1 / 2, p, quiet) : math::gamma_p_inv(df1 / 2, p, quiet));
    double rest = 0;
    const double share = upper ? math::ibetac_inv(df1 / 2, df2 / 2, p, &rest, quiet) : math::ibeta_inv(df1 / 2, df2 / 2, p, &rest, quiet);
    return df2 * share / (df1 * rest);
  }

  double fDensity(double f, double df1, double df2)
  {
    if (!(f >= 0 && df1 > 0 && df2 > 0)) return missing;
    const double x = df1 * f;
    if (df2 > limiting_df) return math::gamma_p_derivative(df1 / 2, x / 2, quiet) * df1 / 2;
    return math::ibeta_derivative(df1 / 2, df2 / 2, x / (df2 + x), quiet) * df1 * df2 / ((df2 + x) * (df2 + x));
  }

  double logVarianceBias(double df)
  {
    if (!(df > 0)) return missing;
    return std::isinf(df) ? 0 : math::digamma(df / 2, quiet) - std::log(df / 2);
  }

  double logVarianceSpread(double df)
  {
    if (!(df > 0)) return missing;
    return std::isinf(df) ? 0 : math::trigamma(df / 2, quiet);
  }

  double dfOfLogVarianceSpread(double spread)
  {
    if (isMissing(spread)) return missing;
    if (spread <= 0) return infinite;
    if (spread < 1e-6) return 2 / spread;
    if (spread > 1e7) return 2 / std::sqrt(spread);
    double half = 0.5 + 1 / spread; // Newton on 1/ψ′, which is almost linear, converges monotonically from here
    for (int round = 0; round < 100; ++round)
    {
      const double trigamma = math::trigamma(half, quiet);
      const double step = trigamma * (1 - trigamma / spread) / math::polygamma(2, half, quiet);
      half += step;
      if (std::abs(step) < 1e-13 * half) break;
    }
    return 2 * half;
  }
}
