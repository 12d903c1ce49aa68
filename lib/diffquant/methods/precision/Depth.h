#pragma once
// A shallow run shows only the high values of a weak protein. The fit corrects for that, but only as well as its normal distributions
// describe the values that were lost. So where the sides of a contrast differ in depth, the change that this selection alone would
// give enters the standard error.

#include <diffquant/methods/precision/AbundanceData.h>
#include <diffquant/stats/LeastSquares.h>

namespace DiffQuant::Precision
{
  class SideDepths
  {
  public:
    /// `complete` is a fit of all the model's samples, and `weights` are a contrast's over its columns.
    /// `data` must outlive the object.
    SideDepths(const AbundanceData& data, const LeastSquares& complete, std::span<const double> weights);

    /// What the contrast would be for an unchanged protein if its gaps were ignored. Its ions share `shared_variance` between samples.
    [[nodiscard]] double depthBias(int protein, double shared_variance) const;

    /// How many times as likely the protein is to be detected on the upper side as on the lower, if nothing has changed.
    [[nodiscard]] double detectionRatio(int protein, double shared_variance) const;

  private:
    const Abundances& abundances_;
    DetectionCurve above_; ///< The mean curve of the samples that raise the contrast,
    DetectionCurve below_; ///< and of those that lower it.
    double lever_ = 0;     ///< The change of the contrast if all of the former rise by 1.
  };
}
