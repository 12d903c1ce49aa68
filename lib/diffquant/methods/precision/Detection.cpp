#include <diffquant/methods/precision/Detection.h>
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

    /// The posterior mode under independent normal priors.
    std::vector<double> fitCurve(const DetectionTally& tally, double centre, const std::vector<double>& prior, const Parameters& spread)
    {
      const auto cost = [&](std::span<const double> parameters) {
        double sum = tally.misfit(curveOf(parameters, centre));
        for (int i = 0; i < length(prior); ++i) sum += std::pow((parameters[i] - prior[i]) / spread[i], 2) / 2;
        return sum;
      };
      std::vector<double> best = minimiseBySimplex(cost, minimiseBySimplex(cost, prior, 1, 0.1), -0.2, 1e-3); // a simplex can stall
      best[1] = std::abs(best[1]);
      return best;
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

  double DetectionTally::misfit(const DetectionCurve& curve) const
  {
    double sum = 0;
    for (const Class& each : values_)
      if (each.count > 0) sum -= each.count * std::log(1e-9 + curve.at(each.intensities / each.count).seen);
    for (const Class& each : gaps_)
      if (each.count > 0) sum -= each.count * std::log(1 - curve.at(each.intensities / each.count, each.noises / each.count).seen);
    return sum;
  }

  std::vector<DetectionCurve> fitDetectionCurves(std::span<const DetectionTally> tallies, double lowest, double centre)
  {
    DetectionTally all(lowest);
    for (const DetectionTally& tally : tallies) all.add(tally);
    const std::vector<double> common = fitCurve(all, centre, {2, 0.5, lowest, std::log(0.3)}, spread_of_studies);
    std::vector<DetectionCurve> curves(tallies.size());
    parallelFor(length(tallies), [&](int t) { curves[t] = curveOf(fitCurve(tallies[t], centre, common, spread_of_runs), centre); });
    return curves;
  }
}
