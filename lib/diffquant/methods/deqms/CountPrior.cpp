#include <diffquant/methods/deqms/CountPrior.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/PriorFit.h>
#include <diffquant/stats/SmoothingSpline.h>
#include <diffquant/testing/Eligibility.h>

#include <algorithm>
#include <functional>
#include <map>

namespace DiffQuant::Deqms
{
  namespace
  {
    /// From log2 count to ln variance; empty if the counts cannot carry the curve.
    using Curve = std::function<double(double)>;

    Curve fitReciprocal(const std::vector<double>& x, const std::vector<double>& logs)
    {
      std::vector<double> reciprocals;
      std::vector<double> variances;
      for (int i = 0; i < length(x); ++i)
      {
        reciprocals.push_back(std::exp2(-x[i]));
        variances.push_back(std::exp(logs[i]));
      }
      return [line = fitLine(reciprocals, variances)](double at) { return std::log(line(std::exp2(-at))); };
    }

    Curve fitSpline(const TiedPoints& points)
    {
      const bool spread = quantileOfSorted(points.sorted_x, 0.25) < quantileOfSorted(points.sorted_x, 0.75);
      return points.x.size() >= 4 && spread ? SmoothingSpline(points) : Curve();
    }

    /// Loess needs more than one count in each neighbourhood.
    bool suitsLoess(const TiedPoints& points)
    {
      return points.points() >= 10 && std::ranges::max(points.size) < loessNeighbours(points);
    }

    /// The curve refers to `points`, and to `vertices`, which it fills for CountCurve::Loess.
    Curve fitCurve(CountCurve kind, const TiedPoints& points, const std::vector<double>& x, const std::vector<double>& logs,
                   std::vector<LocalFit>& vertices)
    {
      if (kind == CountCurve::Nls) return points.x.size() > 1 ? fitReciprocal(x, logs) : Curve();
      if (kind == CountCurve::Spline) return fitSpline(points);
      if (!suitsLoess(points)) return {};
      if (kind == CountCurve::Direct) return [&points](double at) { return fitLocally(points, at).value; };
      vertices = fitLoessVertices(points);
      if (std::ranges::any_of(vertices, isMissing, &LocalFit::value)) return {};
      return [&vertices](double at) { return blendVertices(vertices, at); };
    }

    /// The curve at the count of each protein that has degrees of freedom, flat beyond the points. Empty if it fails anywhere.
    std::vector<double> evaluate(const Curve& curve, const TiedPoints& points, std::span<const Variance> estimates,
                                 std::span<const double> counts)
    {
      std::vector<double> fitted(counts.size(), missing);
      std::map<double, double> by_count;
      for (int i = 0; i < length(counts); ++i)
      {
        if (estimates[i].df == 0) continue;
        const auto [known, fresh] = by_count.try_emplace(counts[i]);
        if (fresh) known->second = curve(std::clamp(std::log2(counts[i]), points.x.front(), points.x.back()));
        if (!std::isfinite(known->second)) return {};
        fitted[i] = known->second;
      }
      return fitted;
    }

    /// For the fall-back. The mean of a rare count would be the protein's own variance again, with all the prior's degrees of freedom,
    /// so neighbouring counts are pooled, from the least up, and each pool stands at its mean count.
    TiedPoints poolRareCounts(const TiedPoints& points, std::vector<double> x, const std::vector<double>& logs)
    {
      constexpr int least_proteins = 50; // at 2 degrees of freedom, the variance of a pool is then known to a fifth
      std::map<double, double> pooled_at;
      for (int first = 0, left = points.points(); first < length(points.x);)
      {
        int end = first;
        int size = 0;
        double sum = 0;
        for (; end < length(points.x) && (size < least_proteins || left < least_proteins); ++end)
        {
          size += points.size[end];
          left -= points.size[end];
          sum += points.size[end] * points.x[end];
        }
        for (int i = first; i < end; ++i) pooled_at[points.x[i]] = end - first > 1 ? sum / size : points.x[i];
        first = end;
      }
      for (double& count : x) count = pooled_at[count];
      return {x, logs};
    }

    /// The multiple of 0.1, up to `most`, whose spread is nearest to the excess. The grid and its end are those of DEqMS.
    double gridDf(double excess, int most)
    {
      const double below = std::clamp(std::floor(10 * dfOfLogVarianceSpread(excess)), 1.0, 10.0 * most - 1);
      const auto distance = [&](double tenths) { return std::abs(excess - logVarianceSpread(tenths / 10)); };
      return (distance(below + 1) < distance(below) ? below + 1 : below) / 10;
    }
  }

  double zeroVariance(std::span<const Variance> estimates)
  {
    // If most are zero their median is rounding noise itself: doubles near 30 carry about 1e-14 of it.
    return std::max(1e-12 * medianVariance(estimates), 1e-24);
  }

  CountPrior fitCountPrior(std::span<const Variance> estimates, std::span<const double> counts, CountCurve curve)
  {
    const double zero = zeroVariance(estimates);
    std::vector<int> shaping = indicesWhere(length(estimates), [&](int i) { return estimates[i].value > zero; });
    if (shaping.empty()) refuseIdenticalReplicates();
    std::vector<double> x;
    std::vector<double> logs;
    for (const int i : shaping)
    {
      x.push_back(std::log2(counts[i]));
      logs.push_back(std::log(estimates[i].value));
    }
    const TiedPoints points(x, logs);

    CountPrior prior;
    if (const Curve fitted = fitCurve(curve, points, x, logs, prior.vertices))
      prior.log_fitted = evaluate(fitted, points, estimates, counts);
    prior.fallback = prior.log_fitted.empty();
    if (prior.fallback)
    {
      const TiedPoints pools = poolRareCounts(points, x, logs);
      prior.log_fitted = evaluate([&](double at) { return pools.interpolate(at); }, points, estimates, counts);
    }

    // Unlike limma, DEqMS fits its curve before it corrects the logarithms for their bias, and spends no degrees of freedom on it.
    RunningMean squares;
    for (int i = 0; i < length(shaping); ++i) squares.add(std::pow(logs[i] - prior.log_fitted[shaping[i]], 2));
    prior.excess = LogVariances(pick(estimates, shaping)).excess(squares.value());
    prior.df = gridDf(prior.excess, length(shaping));
    for (int i = 0; i < length(estimates); ++i)
      prior.priors.push_back(priorAt(prior.log_fitted[i] - logVarianceBias(estimates[i].df), prior.df));
    return prior;
  }
}
