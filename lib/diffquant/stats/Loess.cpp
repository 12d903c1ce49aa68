#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/Loess.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr double span = 0.75;

    /// The distance from `at` within which the nearest points lie.
    double radius(const TiedPoints& classes, double at)
    {
      std::vector<int> order = indices(length(classes.x));
      std::ranges::sort(order, {}, [&](int c) { return std::abs(classes.x[c] - at); });
      int reached = 0;
      for (const int c : order)
      {
        reached += classes.size[c];
        if (reached >= loessNeighbours(classes)) return std::abs(classes.x[c] - at);
      }
      return 0;
    }

    /// The position nearest to the middle of [first, last] after which x changes; the middle itself if the search meets an end.
    int splitPosition(const std::vector<double>& x, int first, int last)
    {
      const int middle = (first + last) / 2;
      // The offsets are 0, 1, -1, 2, -2, ...
      for (int offset = 0; middle + offset < last && middle + offset >= first; offset = offset > 0 ? -offset : 1 - offset)
        if (x[middle + offset] != x[middle + offset + 1]) return middle + offset;
      return middle;
    }

    /// Halves the cell until it holds no more than a fifth of a neighbourhood, and appends the cuts in order.
    void splitCell(const std::vector<double>& x, int first, int last, double lower, double upper, std::vector<double>& vertices)
    {
      if (last - first + 1 <= static_cast<int>(length(x) * (span * 0.2))) return;
      const int split = splitPosition(x, first, last);
      if (x[split] == lower || x[split] == upper) return;
      splitCell(x, first, split, lower, x[split], vertices);
      vertices.push_back(x[split]);
      splitCell(x, split + 1, last, x[split], upper, vertices);
    }
  }

  int loessNeighbours(const TiedPoints& classes)
  {
    return static_cast<int>(span * classes.points());
  }

  LocalFit fitLocally(const TiedPoints& classes, double at)
  {
    const double reach = radius(classes, at);
    Matrix columns(3, length(classes.x), 0);
    std::vector<double> response(classes.x.size());
    for (int c = 0; c < length(classes.x); ++c)
    {
      const double distance = classes.x[c] - at;
      if (std::abs(distance) >= reach) continue;
      const double root_weight = std::sqrt(classes.size[c] * std::pow(1 - std::pow(std::abs(distance) / reach, 3), 3));
      for (int power = 0; power < 3; ++power) columns(power, c) = root_weight * std::pow(distance, power);
      response[c] = root_weight * classes.mean[c];
    }
    // With ties the system is often singular, and then this scaling decides which solution is the shortest.
    std::vector<double> norms;
    for (int power = 0; power < 3; ++power)
    {
      const double norm = std::sqrt(dot(columns.row(power), columns.row(power)));
      if (norm == 0 && power == 0) return {at};
      norms.push_back(norm > 0 ? norm : 1);
      for (double& value : columns.row(power)) value /= norms.back();
    }
    const std::vector<double> coefficients = solveLeastSquares(decomposeSingular(columns.transposed(), 100 * 0x1p-52), response);
    return {at, coefficients[0] / norms[0], coefficients[1] / norms[1]};
  }

  std::vector<LocalFit> fitLoessVertices(const TiedPoints& classes)
  {
    const double margin = 0.005 * (classes.x.back() - classes.x.front());
    std::vector<double> vertices{classes.x.front() - margin};
    splitCell(classes.sorted_x, 0, classes.points() - 1, classes.x.front() - margin, classes.x.back() + margin, vertices);
    vertices.push_back(classes.x.back() + margin);
    std::vector<LocalFit> fits;
    fits.reserve(vertices.size());
    for (const double vertex : vertices) fits.push_back(fitLocally(classes, vertex));
    return fits;
  }

  double blendVertices(std::span<const LocalFit> vertices, double at)
  {
    const auto above = std::ranges::upper_bound(vertices.subspan(1, vertices.size() - 2), at, {}, &LocalFit::x);
    const LocalFit& left = *(above - 1);
    const LocalFit& right = *above;
    const double width = right.x - left.x;
    const double t = (at - left.x) / width;
    return (1 - t) * (1 - t) * (1 + 2 * t) * left.value + t * t * (3 - 2 * t) * right.value +
           width * t * (1 - t) * ((1 - t) * left.slope - t * right.slope);
  }
}
