#include <diffquant/stats/TiedPoints.h>

#include <algorithm>

namespace DiffQuant
{
  TiedPoints::TiedPoints(std::span<const double> xs, std::span<const double> ys)
  {
    std::vector<int> order = indices(length(xs));
    std::ranges::sort(order, {}, [&](int i) { return std::pair(xs[i], ys[i]); });
    for (const int i : order)
    {
      if (x.empty() || xs[i] != x.back())
      {
        x.push_back(xs[i]);
        mean.push_back(0);
        size.push_back(0);
      }
      sorted_x.push_back(xs[i]);
      const double deviation = ys[i] - mean.back();
      mean.back() += deviation / ++size.back();
      squares_within += deviation * (ys[i] - mean.back());
    }
  }

  double TiedPoints::interpolate(double at) const
  {
    if (at <= x.front()) return mean.front();
    if (at >= x.back()) return mean.back();
    const auto above = std::ranges::upper_bound(x, at) - x.begin();
    return std::lerp(mean[above - 1], mean[above], (at - x[above - 1]) / (x[above] - x[above - 1]));
  }
}
