#include <diffquant/methods/precision/Detection.h>
#include <diffquant/stats/Cholesky.h>
#include <diffquant/stats/NelderMead.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <array>

namespace DiffQuant::Precision
{
  namespace
  {
    constexpr double class_width = 0.2499; // log2; no simple ratio of two intensities falls on an edge
    constexpr int classes_below = 32;      ///< The origin.
    constexpr int most_classes = 400;
    constexpr double least_width = 0.02;

    /// The odds, the root of the slope, the limit and the logarithm of the width: any values give a rising curve.
    using Parameters = std::array<double, 4>;
    constexpr Parameters spread_of_studies{4, 0.7, 1, 1};
    constexpr Parameters spread_of_runs{1, 0.3, 1, 1};

    DetectionCurve curveOf(std::span<const double> parameters, double centre)
    {
      return {centre, parameters[0], parameters[1] * parameters[1], parameters[2], least_width + std::exp(parameters[3])};
    }

    /// The negative log-posterior of a curve under independent normal priors, with its gradient and an approximate Hessian: the sum of
    /// the outer products of the cells' scores (Berndt, Hall, Hall and Hausman 1974).
    struct Misfit
    {
      double value = 0;
      Parameters gradient{};
      Matrix information{4, 4, 0};
    };

    class CurveFit
    {
    public:
      CurveFit(const DetectionTally& tally, double centre, const Parameters& prior, const Parameters& spread)
          : tally_(tally), centre_(centre), prior_(prior), spread_(spread)
      {}

      [[nodiscard]] Misfit misfit(std::span<const double> parameters) const
      {
        Misfit sum;
        for (int i = 0; i < length(prior_); ++i)
        {
          sum.information(i, i) = 1 / (spread_[i] * spread_[i]);
          sum.gradient[i] = (parameters[i] - prior_[i]) * sum.information(i, i);
          sum.value += (parameters[i] - prior_[i]) * sum.gradient[i] / 2;
        }
        const DetectionCurve curve = curveOf(parameters, centre_);
        for (const DetectionTally::Class& each : tally_.values()) add_(each, true, curve, parameters[1], sum);
        for (const DetectionTally::Class& each : tally_.gaps()) add_(each, false, curve, parameters[1], sum);
        return sum;
      }

      /// The posterior mode that is nearest to `at`, by Newton's steps, which are halved until they help.
      [[nodiscard]] Parameters descend(Parameters at) const
      {
        constexpr int most_trials = 60;
        constexpr double negligible = 0.01; // of the log-posterior
        Misfit here = misfit(at);
        double stride = 1;
        for (int trial = 0; trial < most_trials; ++trial)
        {
          Parameters step = here.gradient;
          const SemidefiniteCholesky factor(here.information, 1e-12);
          factor.solveLower(step);
          if (stride * dot(step, step) < negligible) break;
          factor.solveUpper(step);
          Parameters next = at;
          for (int i = 0; i < length(next); ++i) next[i] -= stride * step[i];
          Misfit there = misfit(next);
          const bool better = there.value < here.value;
          stride = better ? std::min(1.0, 2 * stride) : stride / 2;
          if (better) std::tie(at, here) = std::pair(next, std::move(there));
        }
        at[1] = std::abs(at[1]);
        return at;
      }

    private:
      static void add_(const DetectionTally::Class& cells, bool seen, const DetectionCurve& curve, double root_of_slope, Misfit& sum)
      {
        if (cells.count == 0) return;
        const double intensity = cells.intensities / cells.count;
        const double steepness = curve.steepnessAt(cells.noises / cells.count);
        const double above = logistic(steepness * (intensity - curve.limit));
        const double identified = curve.identified(intensity, 0);
        const double chance = (1 - 1e-9) * identified * above;
        const double outcome = seen ? 1e-9 + chance : 1 - chance;
        sum.value -= cells.count * std::log(outcome);

        // The derivatives of ln chance, and the factor that makes them those of ln outcome.
        const double by_limit = -(1 - above) * steepness;
        const double by_width = by_limit * (intensity - curve.limit) * steepness * steepness * curve.width;
        const Parameters slopes{1 - identified, (1 - identified) * (intensity - curve.centre) * 2 * root_of_slope, by_limit,
                                by_width * (curve.width - least_width)};
        const double factor = (seen ? chance : -chance) / outcome;
        for (int i = 0; i < length(slopes); ++i)
        {
          sum.gradient[i] -= cells.count * factor * slopes[i];
          for (int j = 0; j <= i; ++j) sum.information(i, j) += cells.count * factor * factor * slopes[i] * slopes[j];
        }
      }

      const DetectionTally& tally_;
      double centre_;
      Parameters prior_;
      Parameters spread_;
    };

    /// The study's curve may lie far from its prior, and a simplex finds the right valley more surely than Newton's steps do.
    Parameters fitCommonCurve(const DetectionTally& all, double lowest, double centre)
    {
      const Parameters prior{2, 0.5, lowest, std::log(0.3)};
      const CurveFit fit(all, centre, prior, spread_of_studies);
      const auto cost = [&](std::span<const double> parameters) { return fit.misfit(parameters).value; };
      const std::vector<double> near = minimiseBySimplex(cost, {prior.begin(), prior.end()}, 1, 0.1);
      return fit.descend({near[0], near[1], near[2], near[3]});
    }

    /// A run's limit may lie far above the study's, so the search also starts with it at the run's own lowest values.
    Parameters fitOwnCurve(const DetectionTally& tally, double centre, const Parameters& common)
    {
      const CurveFit fit(tally, centre, common, spread_of_runs);
      const Parameters usual = fit.descend(common);
      const auto lowest = std::ranges::find_if(tally.values(), [](const DetectionTally::Class& each) { return each.count > 0; });
      if (lowest == tally.values().end()) return usual;
      Parameters shallow = common;
      shallow[2] = lowest->intensities / lowest->count;
      if (shallow[2] < usual[2] + 1) return usual;
      shallow = fit.descend(shallow);
      return fit.misfit(shallow).value < fit.misfit(usual).value ? shallow : usual;
    }
  }

  int DetectionTally::classOf_(double intensity) const
  {
    return static_cast<int>(std::clamp((intensity - origin_) / class_width + classes_below + 0.5, 0.0, most_classes - 1.0));
  }

  void DetectionTally::add_(Classes& classes, double intensity, double noise) const
  {
    const int place = classOf_(intensity);
    if (place >= length(classes)) classes.resize(place + 1);
    classes[place].count += 1;
    classes[place].intensities += intensity;
    classes[place].noises += noise;
  }

  void DetectionTally::add(const DetectionTally& other)
  {
    for (const auto member : {&DetectionTally::values_, &DetectionTally::gaps_})
    {
      Classes& own = this->*member;
      const Classes& more = other.*member;
      own.resize(std::max(own.size(), more.size()));
      for (int i = 0; i < length(more); ++i)
        own[i] = {own[i].count + more[i].count, own[i].intensities + more[i].intensities, own[i].noises + more[i].noises};
    }
  }

  std::vector<DetectionCurve> fitDetectionCurves(std::span<const DetectionTally> tallies, double lowest, double centre)
  {
    DetectionTally all(lowest);
    for (const DetectionTally& tally : tallies) all.add(tally);
    const Parameters common = fitCommonCurve(all, lowest, centre);
    std::vector<DetectionCurve> curves(tallies.size());
    parallelFor(length(tallies), [&](int t) { curves[t] = curveOf(fitOwnCurve(tallies[t], centre, common), centre); });
    return curves;
  }
}
