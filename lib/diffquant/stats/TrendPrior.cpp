#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/LimmaPriors.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// The ends of the levels and evenly spaced quantiles between: up to four, and fewer for few proteins.
    std::vector<double> chooseKnots(std::vector<double> levels)
    {
      std::ranges::sort(levels);
      std::vector<double> distinct = levels;
      distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
      const int count = std::min(length(distinct), levels.size() < 3 ? 1 : levels.size() < 6 ? 2 : levels.size() < 30 ? 3 : 4);
      std::vector<double> knots;
      for (int i = 0; i < count && count > 1; ++i) knots.push_back(quantileOfSorted(levels, static_cast<double>(i) / (count - 1)));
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

  std::vector<Variance> fitTrendPrior(std::span<const Variance> estimates, std::span<const double> levels)
  {
    const double floor = varianceFloor(estimates);
    std::vector<double> x;
    std::vector<double> logs;
    std::vector<double> spreads;
    for (int i = 0; i < length(estimates); ++i)
    {
      if (estimates[i].df == 0) continue;
      x.push_back(levels[i]);
      logs.push_back(std::log(std::max(estimates[i].value, floor)) - logVarianceBias(estimates[i].df));
      spreads.push_back(logVarianceSpread(estimates[i].df));
    }
    const std::vector<double> knots = chooseKnots(x);
    std::vector<Variance> priors(estimates.size(), fitConstantPrior(estimates));
    if (knots.size() < 2) return priors;

    Matrix basis(length(x), length(knots));
    for (int i = 0; i < length(x); ++i) std::ranges::copy(naturalBasis(knots, x[i]), basis.row(i).begin());
    const SingularValues decomposition = decomposeSingular(basis);
    const std::vector<double> coefficients = solveLeastSquares(decomposition, logs);
    double squares = 0;
    for (int i = 0; i < length(x); ++i) squares += std::pow(logs[i] - dot(basis.row(i), coefficients), 2);
    const double df = dfOfLogVarianceSpread(squares / (length(x) - length(decomposition.values)) - mean(spreads));
    for (int i = 0; i < length(priors); ++i)
      priors[i] = {std::exp(dot(naturalBasis(knots, levels[i]), coefficients) + logVarianceBias(df)), df};
    return priors;
  }
}
