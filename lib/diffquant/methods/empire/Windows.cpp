#include <diffquant/methods/empire/Windows.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant::Empire
{
  namespace
  {
    double linearMean(std::span<const double> logs)
    {
      double sum = 0;
      for (const double value : logs) sum += std::exp2(value);
      return sum / length(logs);
    }

    /// Gives each peptide to the window in whose range of intensities it lies deepest.
    void assignMembers(Windows& laid, std::span<const double> intensities)
    {
      std::vector<double> depths(intensities.size(), -1);
      laid.window_of.resize(intensities.size());
      for (int w = 0; w < length(laid.windows); ++w)
      {
        const Window& window = laid.windows[w];
        const double lowest = intensities[laid.ranking[window.first]];
        const double highest = intensities[laid.ranking[window.end - 1]];
        for (int rank = window.first; rank < window.end; ++rank)
        {
          const int j = laid.ranking[rank];
          const double depth = std::min(intensities[j] - lowest, highest - intensities[j]);
          if (depth < depths[j]) continue;
          depths[j] = depth;
          laid.window_of[j] = w;
        }
      }
      for (int j = 0; j < length(intensities); ++j) laid.windows[laid.window_of[j]].members.push_back(j);
    }
  }

  Windows layWindows(const Comparison& comparison)
  {
    const int count = length(comparison.peptides);
    Windows laid{std::vector<PerSide<double>>(count), indices(count)};
    std::vector<double> intensities(count);
    parallelFor(count, [&](int j) {
      thread_local PerSide<std::vector<double>> y;
      comparison.load(j, y);
      const PerSide<double> means{linearMean(y[A]), linearMean(y[B])};
      laid.abundances[j] = {std::log2(means[A]), std::log2(means[B])};
      intensities[j] = std::min(means[A], means[B]);
    });
    std::ranges::stable_sort(laid.ranking, {}, [&](int j) { return intensities[j]; });
    // As in the package: a window spans a tenth of the peptides but at most 1,200, and advances by an eighth of that.
    const int reach = std::min(600, count / 20);
    const int step = reach / 4;
    for (int centre = reach; centre <= count - step; centre += step)
      laid.windows.push_back({centre - reach, std::min(centre + reach, count)});
    assignMembers(laid, intensities);
    return laid;
  }
}
