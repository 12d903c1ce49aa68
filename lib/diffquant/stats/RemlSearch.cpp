// The search is in t = ln(1 + γ × category size), in which the deviance of a balanced one-way layout is convex and the slope at γ = 0
// does not vanish, as it does in √γ.

#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/EigenView.h>
#include <diffquant/stats/RemlSearch.h>

#include <algorithm>
#include <numbers>

namespace DiffQuant
{
  namespace
  {
    using Vector = MixedEquations::Ratios;

    class Search
    {
    public:
      struct Point
      {
        Vector t{};
        MixedEquations::Function deviance; ///< With derivatives by t.
      };

      Search(const MixedEquations& equations, int factors) : equations_(equations), factors_(factors)
      {
        for (int j = 0; j < factors; ++j)
        {
          sizes_[j] = equations.meanCategorySize(j);
          upper_[j] = std::log1p(sizes_[j] * max_variance_ratio);
        }
      }

      [[nodiscard]] Vector fromRatios(Vector values) const
      {
        for (int j = 0; j < factors_; ++j) values[j] = std::min(std::log1p(sizes_[j] * values[j]), upper_[j]);
        return values;
      }

      [[nodiscard]] Vector toRatios(Vector values) const
      {
        for (int j = 0; j < factors_; ++j) values[j] = std::expm1(values[j]) / sizes_[j];
        return values;
      }

      [[nodiscard]] Point at(const Vector& t) const
      {
        const Vector ratios = toRatios(t);
        Point point{t, remlDeviance(equations_.evaluate(ratios), equations_.residualDf())};
        for (int i = 0; i < factors_; ++i)
        {
          // The chain rule: the first and the second derivative of γ by t are both γ + 1 / size.
          const double stretch = ratios[i] + 1 / sizes_[i];
          for (int j = 0; j <= i; ++j)
            point.deviance.curvature[MixedEquations::Function::place(i, j)] *= stretch * (ratios[j] + 1 / sizes_[j]);
          point.deviance.slope[i] *= stretch;
          point.deviance.curvature[MixedEquations::Function::place(i, i)] += point.deviance.slope[i];
        }
        return point;
      }

      /// Newton's step in the variables that neither the gradient nor the step presses against a bound.
      [[nodiscard]] Vector direction(const Point& point) const
      {
        std::vector<int> free = indicesWhere(factors_, [&](int j) { return room_(point.t, j, -point.deviance.slope[j]) != 0; });
        while (true)
        {
          const Vector step = newtonStep_(point.deviance, free);
          if (std::erase_if(free, [&](int j) { return room_(point.t, j, step[j]) == 0; }) == 0) return step;
        }
      }

      /// The share of `step`, at most 1, that stays within the bounds and changes no variance more than twenty-fold.
      [[nodiscard]] double longestShare(const Vector& t, const Vector& step) const
      {
        double share = 1;
        for (int j = 0; j < factors_; ++j)
          if (step[j] != 0) share = std::min(share, std::min(room_(t, j, step[j]), 3.0) / std::abs(step[j]));
        return share;
      }

      [[nodiscard]] Vector moved(Vector t, const Vector& step, double share) const
      {
        for (int j = 0; j < factors_; ++j)
        {
          t[j] += share * step[j];
          if (t[j] < 1e-12) t[j] = 0;
          if (t[j] > upper_[j] - 1e-12) t[j] = upper_[j];
        }
        return t;
      }

    private:
      [[nodiscard]] double room_(const Vector& t, int j, double heading) const { return heading > 0 ? upper_[j] - t[j] : t[j]; }

      /// Takes each eigenvalue of the Hessian by its size, so that the step leads downhill where the deviance is not convex.
      static Vector newtonStep_(const MixedEquations::Function& deviance, const std::vector<int>& free)
      {
        const SymmetricEigen axes = decomposeSymmetric(deviance.hessianOf(free));
        const std::vector<double> gradient = pick(deviance.slope, free);
        std::vector<double> descent(free.size());
        for (int k = 0; k < length(free); ++k)
        {
          const auto axis = view(axes.vectors).col(k);
          view(descent) -= axis * axis.dot(view(gradient)) / std::max(std::abs(axes.values[k]), 1e-8);
        }
        Vector step{};
        for (int a = 0; a < length(free); ++a) step[free[a]] = descent[a];
        return step;
      }

      const MixedEquations& equations_;
      int factors_;
      Vector sizes_{};
      Vector upper_{};
    };
  }

  MixedEquations::Function remlDeviance(const MixedEquations::Evaluation& evaluation, int residual_df)
  {
    MixedEquations::Function deviance = evaluation.log_determinant;
    deviance.addLog(evaluation.squares, residual_df);
    deviance.value += residual_df * (1 + std::log(2 * std::numbers::pi / residual_df));
    return deviance;
  }

  RemlOptimum descendDeviance(const MixedEquations& equations, int factors, const MixedEquations::Ratios& start)
  {
    const Search search(equations, factors);
    const double rounding = 1e-12 * equations.residualDf();
    Search::Point point = search.at(search.fromRatios(start));
    if (!std::isfinite(point.deviance.value)) return {};
    double expected_gain = infinite;
    for (int round = 0; round < 100; ++round)
    {
      const Vector step = search.direction(point);
      double longest = 0;
      expected_gain = 0;
      for (int j = 0; j < factors; ++j)
      {
        longest = std::max(longest, std::abs(step[j]));
        expected_gain -= step[j] * point.deviance.slope[j];
      }
      double share = search.longestShare(point.t, step);
      if (longest < 1e-5) // convergence is quadratic, so this last step leaves an error near 1e-10
        return {search.toRatios(search.moved(point.t, step, share)), point.deviance.value, true};

      const auto improves = [&](const Search::Point& next) {
        return std::isfinite(next.deviance.value) && next.deviance.value <= point.deviance.value + rounding;
      };
      Search::Point next = search.at(search.moved(point.t, step, share));
      while (!improves(next) && share * longest > 1e-6)
      {
        share /= 2;
        next = search.at(search.moved(point.t, step, share));
      }
      if (!improves(next)) break;
      point = next;
    }
    return {search.toRatios(point.t), point.deviance.value, expected_gain < 1e-5};
  }
}
