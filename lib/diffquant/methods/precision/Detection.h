#pragma once
// The chance that a run records an ion, as a function of the ion's log2 intensity. It is the product of two logistic curves: a gentle
// one for identification, which is flat where gaps are random, and a steep one for the limit of detection.

#include <diffquant/stats/Matrix.h>

namespace DiffQuant::Precision
{
  [[nodiscard]] inline double logistic(double x)
  {
    return 1 / (1 + std::exp(-x));
  }

  struct DetectionCurve
  {
    double centre = 0; ///< A typical intensity, at which `odds` holds.
    double odds = 0;   ///< ln odds of identification.
    double slope = 0;  ///< Of the ln odds, per log2 unit.
    double limit = 0;
    double width = 1; ///< The scale of the limit's logistic curve.

    struct Chance
    {
      double identified = 0; ///< The gentle factor.
      double seen = 0;
      double log_slope = 0; ///< The derivative of ln `seen` by the intensity.
    };

    /// For an ion whose ln odds are raised by `propensity`.
    [[nodiscard]] double logOdds(double intensity, double propensity) const { return odds + slope * (intensity - centre) + propensity; }
    [[nodiscard]] double identified(double intensity, double propensity) const { return logistic(logOdds(intensity, propensity)); }

    /// Of the limit's logistic curve, when the variance `noise` blurs it.
    [[nodiscard]] double steepnessAt(double noise) const
    {
      constexpr double normal_per_logistic = 1.7 * 1.7; // the variance of the normal curve that is nearest to the standard logistic
      return 1 / std::sqrt(width * width + noise * (1 / normal_per_logistic));
    }

    /// For a value that would scatter around `expected` with the variance `noise`, which blurs the limit. `seen` stays below 1.
    [[nodiscard]] Chance at(double expected, double noise = 0, double propensity = 0) const
    {
      const double steepness = steepnessAt(noise);
      const double height = steepness * (expected - limit);
      const double above = height > 20 ? 1 : logistic(height);
      const double gentle = identified(expected, propensity);
      return {gentle, (1 - 1e-9) * gentle * above, slope * (1 - gentle) + steepness * (1 - above)};
    }
  };

  /// The values and gaps of one run, in narrow classes of intensity.
  class DetectionTally
  {
  public:
    struct Class
    {
      double count = 0;
      double intensities = 0; ///< Summed, as is the next.
      double noises = 0;
    };

    /// `origin` is where the classes begin; there may be intensities below it.
    explicit DetectionTally(double origin) : origin_(origin) {}

    void addValue(double intensity) { add_(values_, intensity, 0); }
    /// `noise` is the variance of the unseen value around `expected`.
    void addGap(double expected, double noise) { add_(gaps_, expected, noise); }
    void add(const DetectionTally& other);

    [[nodiscard]] const std::vector<Class>& values() const { return values_; }
    [[nodiscard]] const std::vector<Class>& gaps() const { return gaps_; }

  private:
    using Classes = std::vector<Class>;

    [[nodiscard]] int classOf_(double intensity) const;
    void add_(Classes& classes, double intensity, double noise) const;

    double origin_;
    Classes values_;
    Classes gaps_;
  };

  /// One curve per tally. Each leans on the curve of all together, and that on a limit at `lowest`, as far as its own data leave it
  /// open. So a run is taken to be shallow only if its gaps show it.
  [[nodiscard]] std::vector<DetectionCurve> fitDetectionCurves(std::span<const DetectionTally> tallies, double lowest, double centre);
}
