#include <diffquant/quantify/Bulk.h>
#include <diffquant/quantify/Intensities.h>
#include <diffquant/quantify/IntensityTrend.h>
#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr int rounds = 2;
    constexpr double bandwidth = 0.75; ///< Of the smoothing, in standard deviations of the intensities.

    /// The proteins of each; neighbours share about half of them.
    std::vector<std::vector<int>> cutIntoWindows(std::span<const double> intensities)
    {
      std::vector<int> order = indicesWhere(length(intensities), [&](int p) { return !isMissing(intensities[p]); });
      std::ranges::stable_sort(order, {}, [&](int p) { return intensities[p]; });
      const int size = std::max(length(order) / 5, std::min(100, length(order) / 2));
      const int steps = std::max(1, 2 * (length(order) - size) / std::max(1, size));
      std::vector<std::vector<int>> windows;
      for (int step = 0; step <= steps; ++step)
      {
        const auto first = order.begin() + step * (length(order) - size) / steps;
        windows.emplace_back(first, first + size);
      }
      return windows;
    }

    /// The value at `at` of the weighted least-squares line through the points near it; 0 if none has weight.
    double smooth(std::span<const double> x, std::span<const double> y, std::span<const double> weights, double at, double width)
    {
      double total = 0;
      double sum_x = 0;
      double sum_y = 0;
      double sum_xx = 0;
      double sum_xy = 0;
      for (int i = 0; i < length(x); ++i)
      {
        if (isMissing(y[i])) continue;
        const double distance = (x[i] - at) / width;
        const double weight = weights[i] * std::exp(-distance * distance / 2);
        total += weight;
        sum_x += weight * distance;
        sum_y += weight * y[i];
        sum_xx += weight * distance * distance;
        sum_xy += weight * distance * y[i];
      }
      if (total == 0) return 0;
      const double spread = sum_xx - sum_x * sum_x / total;
      const double slope = spread > 1e-9 * total ? (sum_xy - sum_x * sum_y / total) / spread : 0;
      return (sum_y - slope * sum_x) / total;
    }
  }

  IntensityTrend::IntensityTrend(const Matrix& abundances, std::span<const double> intensities, std::vector<TestedColumn> columns,
                                 const Design& design)
      : columns_(std::move(columns))
  {
    const std::vector<std::vector<int>> windows = cutIntoWindows(intensities);
    for (const std::vector<int>& window : windows) knots_.push_back(mean(pick(intensities, window)));
    offsets_ = Matrix(length(columns_), length(knots_), 0);
    const double width = bandwidth * std::sqrt(variance(intensities));
    for (int round = 0; round < rounds; ++round)
    {
      Matrix found(length(windows), length(columns_));
      Matrix counts = found;
      for (int w = 0; w < length(windows); ++w)
      {
        const Matrix left = remainder_(abundances.selectRows(windows[w]), pick(intensities, windows[w]));
        std::ranges::copy(normalizeOnBulk(left, columns_, design), found.row(w).begin());
        std::ranges::copy(countByColumn(left, indices(left.rows()), indices(left.columns())), counts.row(w).begin());
      }
      for (int j = 0; j < length(columns_); ++j)
        for (int w = 0; w < length(knots_); ++w) offsets_(j, w) += smooth(knots_, found.column(j), counts.column(j), knots_[w], width);
    }
  }

  double IntensityTrend::at_(int column, double intensity) const
  {
    const int upper = std::clamp(static_cast<int>(std::ranges::lower_bound(knots_, intensity) - knots_.begin()), 1, length(knots_) - 1);
    const double span = knots_[upper] - knots_[upper - 1];
    return std::lerp(offsets_(column, upper - 1), offsets_(column, upper), span > 0 ? (intensity - knots_[upper - 1]) / span : 0);
  }

  Matrix IntensityTrend::remainder_(Matrix abundances, std::span<const double> intensities) const
  {
    for (int p = 0; p < abundances.rows(); ++p)
      for (int j = 0; j < abundances.columns(); ++j) abundances(p, j) -= at_(j, intensities[p]);
    return abundances;
  }

  void IntensityTrend::subtractFrom(RunAbundances& abundances, std::span<const double> intensities) const
  {
    parallelFor(length(intensities), [&](int p) {
      for (int j = 0; j < length(columns_); ++j) abundances.inRun(p, columns_[j].run)[columns_[j].column] -= at_(j, intensities[p]);
    });
  }

  Experiment IntensityTrend::subtractedFrom(Experiment experiment, const Design& design, const RunOffsets& offsets) const
  {
    for (int r = 0; r < length(experiment.runs); ++r)
    {
      const std::vector<int> own = indicesWhere(length(columns_), [&](int j) { return columns_[j].run == r; });
      Matrix& values = experiment.runs[r].values;
      parallelFor(values.rows(), [&](int row) {
        const double intensity = featureIntensity(experiment, design, {r, row}, offsets);
        for (const int j : own) values(row, columns_[j].column) -= at_(j, intensity);
      });
    }
    return experiment;
  }
}
