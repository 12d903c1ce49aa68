#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LimmaPriors.h>
#include <diffquant/stats/PriorFit.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// The ends of the abundances and evenly spaced quantiles between: up to four, and fewer for few proteins.
    std::vector<double> chooseKnots(std::vector<double> abundances)
    {
      std::ranges::sort(abundances);
      std::vector<double> distinct = abundances;
      distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
      int wanted = 1; // limma's rule
      for (const int enough : {3, 6, 30}) wanted += length(abundances) >= enough ? 1 : 0;
      const int count = std::min(length(distinct), wanted);
      std::vector<double> knots;
      for (int i = 0; i < count && count > 1; ++i) knots.push_back(quantileOfSorted(abundances, static_cast<double>(i) / (count - 1)));
      knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
      return knots;
    }

    /// The truncated power basis of natural cubic splines (Hastie et al. 2009, equation 5.4), in units of the knots' range.
    std::vector<double> naturalBasis(const std::vector<double>& knots, double x)
    {
      const double range = knots.back() - knots.front();
      const auto cube = [&](double knot) { return std::pow(std::max(0.0, x - knot) / range, 3); };
      const auto divided = [&](double knot) { return (cube(knot) - cube(knots.back())) * range / (knots.back() - knot); };
      std::vector<double> basis{1, (x - knots.front()) / range};
      for (int k = 0; k + 2 < length(knots); ++k) basis.push_back(divided(knots[k]) - divided(knots[knots.size() - 2]));
      return basis;
    }
  }

  std::vector<Variance> fitTrendPrior(std::span<const Variance> estimates, std::span<const double> abundances)
  {
    const std::vector<int> shaping = indicesWhere(length(estimates), [&](int i) { return estimates[i].df > 0; });
    const std::vector<double> knots = chooseKnots(pick(abundances, shaping));
    if (knots.size() < 2) return std::vector<Variance>(estimates.size(), fitConstantPrior(estimates));

    Matrix basis(length(abundances), length(knots));
    for (int i = 0; i < length(abundances); ++i) std::ranges::copy(naturalBasis(knots, abundances[i]), basis.row(i).begin());
    return fitPriors(estimates, [&](std::span<const int> used, std::span<const double> logs) {
      const SingularValues decomposition = decomposeSingular(basis.selectRows(used));
      const std::vector<double> coefficients = solveLeastSquares(decomposition, logs);
      VarianceTrend trend{.coefficients = length(decomposition.values)};
      for (int i = 0; i < basis.rows(); ++i) trend.fitted.push_back(dot(basis.row(i), coefficients));
      return trend;
    });
  }
}
