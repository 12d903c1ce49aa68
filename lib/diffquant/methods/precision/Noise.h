#pragma once
// The variance of an ion's log2 value as a function of its intensity (the idea of Law et al. 2014, Genome Biol 15:R29).

#include <diffquant/stats/Matrix.h>

#include <algorithm>

namespace DiffQuant::Precision
{
  class NoiseCurve
  {
  public:
    struct Residual
    {
      double intensity = 0;
      double size = 0; ///< Absolute, and raised for what the fit took of it.
      int column = 0;
    };

    explicit NoiseCurve(double variance) : variances_(2, variance) {}
    /// From the mean size in up to `most_groups` groups of like intensity, which outliers sway less than the mean square. The curve is
    /// flat beyond the outer groups.
    NoiseCurve(std::vector<Residual> residuals, int most_groups);

    [[nodiscard]] double operator()(double intensity) const
    {
      const double place = std::clamp((intensity - first_) * per_unit_, 0.0, length(variances_) - 1.000001);
      const int below = static_cast<int>(place);
      return variances_[below] + (place - below) * (variances_[below + 1] - variances_[below]);
    }

  private:
    double first_ = 0;
    double per_unit_ = 0;
    std::vector<double> variances_; ///< On an even grid.
  };
}
