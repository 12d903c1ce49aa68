#include <diffquant/methods/precision/Noise.h>
#include <diffquant/stats/Descriptive.h>

#include <numbers>

namespace DiffQuant::Precision
{
  NoiseCurve::NoiseCurve(std::vector<Residual> residuals, int most_groups)
  {
    constexpr int least_per_group = 200; // the variance of a group is then known to a tenth
    constexpr int grid = 64;
    constexpr double least_variance = 1e-8;
    std::ranges::stable_sort(residuals, {}, &Residual::intensity); // a tie may straddle two groups
    const int groups = std::clamp(length(residuals) / least_per_group, 1, most_groups);
    std::vector<RunningMean> intensities(groups);
    std::vector<RunningMean> sizes(groups);
    for (std::size_t i = 0; i < residuals.size(); ++i)
    {
      intensities[i * groups / residuals.size()].add(residuals[i].intensity);
      sizes[i * groups / residuals.size()].add(residuals[i].size);
    }
    const auto variance_of = [&](int g) { return std::max(least_variance, std::pow(sizes[g].value(), 2) * std::numbers::pi / 2); };
    first_ = intensities.front().value();
    const double range = intensities.back().value() - first_;
    variances_.assign(grid + 1, variance_of(0));
    if (range < 1e-6) return;
    per_unit_ = grid / range;
    for (int i = 1, g = 0; i <= grid; ++i)
    {
      const double at = first_ + i / per_unit_;
      while (g + 2 < groups && intensities[g + 1].value() < at) ++g;
      const double share = (at - intensities[g].value()) / (intensities[g + 1].value() - intensities[g].value());
      variances_[i] = variance_of(g) * std::pow(variance_of(g + 1) / variance_of(g), std::fmin(1, share));
    }
  }
}
