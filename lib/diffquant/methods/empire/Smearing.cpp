#include <diffquant/methods/empire/Smearing.h>
#include <diffquant/stats/BucketSort.h>
#include <diffquant/stats/Distributions.h>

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

    /// The points of one protein. It keeps its storage for the next.
    struct Smear
    {
      std::vector<Point> points;  ///< Sorted.
      std::vector<double> before; ///< The weight of the first i points.
      // By peptide:
      std::vector<double> weights;
      std::vector<int> to_centre; ///< The multiplicity still to pass.

      void lay(const Comparison& comparison, std::span<const int> peptides, std::span<const double> scales)
      {
        weights.clear();
        to_centre.clear();
        used_ = 0;
        sum_ = squares_ = 0;
        for (const int j : peptides)
        {
          changes_.compute(comparison, j);
          add_(scales[j]);
        }
        const double count = static_cast<double>(used_) / steps;
        const double centre = sum_ / count;
        const double unit = 1.5 * std::sqrt(std::max(0.0, squares_ / count - centre * centre)) + epsilon;
        const auto place = [=](const Point& point) { // roughly the normal distribution function
          return 0.5 + std::copysign(0.5 - 0.5 * unit / (std::abs(point.value - centre) + unit), point.value - centre);
        };
        sortByBuckets(
            std::span<const Point>(unsorted_).first(used_), [](const Point& point) { return point.value; }, place, points);
      }

    private:
      void add_(double scale)
      {
        const int peptide = length(weights);
        weights.push_back(changes_.weight());
        to_centre.push_back(length(changes_.values()) * total_multiplicity / 2 + 1);
        unsorted_.resize(std::max(unsorted_.size(), used_ + steps * changes_.values().size()));
        const std::array<double, steps>& quantiles = stepQuantiles();
        for (const double change : changes_.values())
        {
          const std::span<Point> own = std::span(unsorted_).subspan(used_, steps);
          for (int step = 0; step < steps; ++step) own[step] = {change + scale * quantiles[step], peptide, multiplicities[step]};
          used_ += steps;
          sum_ += change;
          squares_ += change * change + scale * scale;
        }
      }

      FoldChanges changes_;
      std::vector<Point> unsorted_;
      std::size_t used_ = 0;
      double sum_ = 0;
      double squares_ = 0;
    };

    /// The running weight at which the middle is reached: the upper of two.
    double middleRank(double total)
    {
      return std::floor(total / 2) + 1;
    }

    /// The lowest of the shortest runs of points that hold half the weight. `before[i]` is the weight of the first i points.
    std::pair<double, double> shortestHalf(std::span<const Point> points, std::span<const double> before)
    {
      thread_local std::vector<double> storage;
      storage.resize(points.size() + 1);
      const std::span<double> ends = storage;
      const double half = std::floor(before.back() / 2);
      constexpr std::array<double, 2> penalties{infinite, 0};
      double least = infinite;
      auto last = std::ranges::lower_bound(before, half) - before.begin() - 1;
      for (int start = 0; last < length(points);) // one end moves at each step, without a branch
      {
        const bool holds_half = before[last + 1] - before[start] >= half;
        ends[start] = points[last].value;
        least = std::min(least, ends[start] - points[start].value + penalties[holds_half ? 1 : 0]);
        start += holds_half ? 1 : 0;
        last += holds_half ? 0 : 1;
      }
      int first = 0;
      while (ends[first] - points[first].value > least + epsilon) ++first;
      return {points[first].value, ends[first]};
    }
  }

  double SmearedChange::outlierBound(double centre) const
  {
    if (centre < std::min(0.0, low) - epsilon) return low;
    return centre > std::max(0.0, high) + epsilon ? high : missing;
  }

  SmearedChange smearProtein(const Comparison& comparison, std::span<const int> peptides, std::span<const double> scales)
  {
    thread_local Smear smear;
    smear.lay(comparison, peptides, scales);
    const std::span<const Point> points = smear.points;
    smear.before.resize(points.size() + 1);
    const std::span<double> before = smear.before;

    SmearedChange protein;
    protein.centres.resize(peptides.size());
    double weight = 0;
    for (int i = 0; i < length(points); ++i)
    {
      const Point& point = points[i];
      before[i + 1] = weight += smear.weights[point.peptide] * point.multiplicity;
      int& to_centre = smear.to_centre[point.peptide];
      if (to_centre > 0 && to_centre <= point.multiplicity) protein.centres[point.peptide] = point.value;
      to_centre -= point.multiplicity;
    }
    protein.middle = points[std::ranges::lower_bound(before, middleRank(before.back())) - before.begin() - 1].value;
    std::tie(protein.low, protein.high) = shortestHalf(points, before);
    return protein;
  }
}
