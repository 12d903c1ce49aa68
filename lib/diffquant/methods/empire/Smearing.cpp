#include <diffquant/methods/empire/Smearing.h>
#include <diffquant/stats/Distributions.h>

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <algorithm>

namespace DiffQuant::Empire
{
  namespace
  {
    // A fold change becomes 19 points at the normal quantiles 1/20 to 19/20, with these multiplicities.
    constexpr int steps = 19;
    constexpr std::array<int, steps> multiplicities{4, 7, 9, 11, 12, 13, 14, 15, 15, 15, 15, 15, 14, 13, 12, 11, 9, 7, 4};
    constexpr int total_multiplicity = 215;

    const std::array<double, steps>& stepQuantiles()
    {
      static const std::array<double, steps> quantiles = [] {
        std::array<double, steps> z{};
        for (int i = 0; i < steps; ++i) z[i] = normalQuantile((i + 1) / 20.0);
        return z;
      }();
      return quantiles;
    }

    struct Point
    {
      double value;
      int peptide; ///< Within the protein.
      int multiplicity;
    };

    /// The running weight at which the middle is reached: the upper of two.
    double middleRank(double total)
    {
      return std::floor(total / 2) + 1;
    }

    /// The lowest of the shortest runs of points that hold half the weight. `before[i]` is the weight of the first i points.
    std::pair<double, double> shortestHalf(std::span<const Point> points, std::span<const double> before)
    {
      thread_local std::vector<double> ends;
      ends.clear();
      const double half = std::floor(before.back() / 2);
      double least = infinite;
      for (int last = 0; last < length(points); ++last)
        while (before[last + 1] - before[ends.size()] >= half)
        {
          least = std::min(least, points[last].value - points[ends.size()].value);
          ends.push_back(points[last].value);
        }
      int first = 0;
      while (ends[first] - points[first].value > least + epsilon) ++first;
      return {points[first].value, ends[first]};
    }
  }

  double ProteinChange::outlierBound(double centre) const
  {
    if (centre < std::min(0.0, low) - epsilon) return low;
    return centre > std::max(0.0, high) + epsilon ? high : missing;
  }

  ProteinChange smearProtein(const Comparison& comparison, std::span<const int> peptides, std::span<const double> scales)
  {
    thread_local FoldChanges changes;
    thread_local std::vector<Point> points;
    thread_local std::vector<double> before;
    const std::array<double, steps>& quantiles = stepQuantiles();
    std::vector<double> weights(peptides.size());
    std::vector<int> to_centre(peptides.size()); // the multiplicity still to pass
    points.clear();
    for (int i = 0; i < length(peptides); ++i)
    {
      changes.compute(comparison, peptides[i]);
      weights[i] = changes.weight();
      to_centre[i] = length(changes.values()) * total_multiplicity / 2 + 1;
      for (const double change : changes.values())
        for (int step = 0; step < steps; ++step)
          points.push_back({change + scales[peptides[i]] * quantiles[step], i, multiplicities[step]});
    }
    boost::sort::pdqsort_branchless(points.begin(), points.end(), [](const Point& a, const Point& b) { return a.value < b.value; });

    ProteinChange protein;
    protein.centres.resize(peptides.size());
    before.assign(1, 0);
    for (const Point& point : points)
    {
      before.push_back(before.back() + weights[point.peptide] * point.multiplicity);
      if (to_centre[point.peptide] > 0) protein.centres[point.peptide] = point.value;
      to_centre[point.peptide] -= point.multiplicity;
    }
    protein.middle = points[std::ranges::lower_bound(before, middleRank(before.back())) - before.begin() - 1].value;
    std::tie(protein.low, protein.high) = shortestHalf(points, before);
    return protein;
  }
}
