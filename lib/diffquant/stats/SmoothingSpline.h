#pragma once

#include <diffquant/stats/TiedPoints.h>

namespace DiffQuant
{
  /// A cubic smoothing spline whose stiffness minimises generalised cross-validation, with the knots and the scale of R's
  /// smooth.spline. Needs at least four classes.
  class SmoothingSpline
  {
  public:
    explicit SmoothingSpline(const TiedPoints& classes);

    /// Within the range of the classes.
    [[nodiscard]] double operator()(double x) const;
    [[nodiscard]] double df() const { return df_; }

  private:
    double origin_;
    double range_;
    std::vector<double> knots_; ///< On [0, 1], the ends fourfold.
    std::vector<double> coefficients_;
    double df_ = 0;
  };
}
