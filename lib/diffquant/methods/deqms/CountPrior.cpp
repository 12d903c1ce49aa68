#include <diffquant/base/Error.h>
#include <diffquant/methods/deqms/CountPrior.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/SmoothingSpline.h>

#include <algorithm>
#include <functional>
#include <map>

namespace DiffQuant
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
      const double centre = mean(reciprocals);
      double products = 0;
      for (int i = 0; i < length(x); ++i) products += (reciprocals[i] - centre) * variances[i];
      const double slope = products / (variance(reciprocals) * (length(x) - 1));
      return [=, level = mean(variances)](double at) { return std::log(level + slope * (std::exp2(-at) - centre)); };
    }

    Curve fitCurve(CountCurve kind, const TiedPoints& classes, const std::vector<double>& x, const std::vector<double>& logs,
                   CountPrior& prior)
    {
      if (kind == CountCurve::Nls) return classes.x.size() > 1 ? fitReciprocal(x, logs) : Curve();
      if (kind == CountCurve::Spline)
        return classes.x.size() >= 4 && quantileOfSorted(classes.sorted_x, 0.25) < quantileOfSorted(classes.sorted_x, 0.75)
                   ? SmoothingSpline(classes)
                   : Curve();
      if (classes.points() < 10 || std::ranges::max(classes.size) >= loessNeighbours(classes)) return {};
      if (kind == CountCurve::Direct) return [&classes](double at) { return fitLocally(classes, at).value; };
      prior.vertices = fitLoessVertices(classes);
      if (std::ranges::any_of(prior.vertices, isMissing, &LocalFit::value)) return {};
      return [&prior](double at) { return blendVertices(prior.vertices, at); };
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
    if (shaping.empty())
      throw Error(Fault::IncompatibleData, "Every protein has exactly the same level in all replicates, so no variance can be estimated. "
                                           "Check that the replicates are not copies; for a single protein give -normalization none.");
    std::vector<double> x;
    std::vector<double> logs;
    for (const int i : shaping)
    {
      x.push_back(std::log2(counts[i]));
      logs.push_back(std::log(estimates[i].value));
    }
    const TiedPoints classes(x, logs);

    CountPrior prior{std::vector<double>(estimates.size(), missing), std::vector<Variance>(estimates.size())};
    const auto evaluate = [&](const Curve& fitted) {
      std::map<double, double> known;
      for (int i = 0; i < length(estimates); ++i)
      {
        if (estimates[i].df == 0) continue;
        const auto [at, fresh] = known.try_emplace(counts[i]);
        if (fresh) at->second = fitted(std::clamp(std::log2(counts[i]), classes.x.front(), classes.x.back()));
        if (!std::isfinite(prior.log_fitted[i] = at->second)) return false;
      }
      return true;
    };
    const Curve fitted = fitCurve(curve, classes, x, logs, prior);
    prior.fallback = !fitted || !evaluate(fitted);
    if (prior.fallback) evaluate([&](double at) { return classes.interpolate(at); });

    std::vector<double> excesses;
    excesses.reserve(shaping.size());
    for (const int i : shaping)
      excesses.push_back(std::pow(std::log(estimates[i].value) - prior.log_fitted[i], 2) - logVarianceSpread(estimates[i].df));
    prior.excess = mean(excesses);
    prior.df = gridDf(prior.excess, length(shaping));
    for (int i = 0; i < length(estimates); ++i)
      prior.priors[i] = {std::exp(prior.log_fitted[i] - logVarianceBias(estimates[i].df) + logVarianceBias(prior.df)), prior.df};
    return prior;
  }
}
