#include <diffquant/stats/CommonValue.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr double kernel_width = 0.7; ///< In standard errors.
    constexpr int starting_points = 49;
    constexpr double out_of_reach = 8.5; ///< Kernel widths at which a vote is below the rounding of one that counts fully.
    constexpr double valley_depth = 0.7; ///< Between two peaks the votes fall below this share of the lower one's.
    constexpr double least_rival = 0.25; ///< Lower peaks are not looked for.

    class Votes
    {
    public:
      Votes(std::span<const double> estimates, std::span<const double> errors) : estimates_(estimates)
      {
        inverse_widths_.reserve(errors.size());
        for (const double error : errors) inverse_widths_.push_back(1 / (kernel_width * error));
      }

      [[nodiscard]] double at(double centre) const
      {
        double votes = 0;
        for (int i = 0; i < length(estimates_); ++i)
          if (const double z = (estimates_[i] - centre) * inverse_widths_[i]; std::abs(z) < out_of_reach) votes += std::exp(-z * z / 2);
        return votes;
      }

      /// The votes with their slope and negative curvature, and the sum of the weights of mean shift: vote / h².
      struct Shape
      {
        double votes = 0;
        double slope = 0;
        double curvature = 0;
        double weight = 0;

        [[nodiscard]] double typicalWidth() const { return std::sqrt(votes / weight); }

        /// Mean shift never overshoots, but creeps near the peak. Newton's step takes over once it is a small part of a kernel.
        [[nodiscard]] double step() const
        {
          const bool near = curvature > 0 && std::abs(slope / curvature) < 0.05 * typicalWidth();
          return slope / (near ? curvature : weight);
        }
      };

      [[nodiscard]] Shape shapeAt(double centre) const
      {
        Shape shape;
        for (int i = 0; i < length(estimates_); ++i)
        {
          const double z = (estimates_[i] - centre) * inverse_widths_[i];
          if (std::abs(z) >= out_of_reach) continue;
          const double vote = std::exp(-z * z / 2);
          const double weight = vote * inverse_widths_[i] * inverse_widths_[i];
          shape.votes += vote;
          shape.slope += weight * (estimates_[i] - centre);
          shape.curvature += weight * (1 - z * z);
          shape.weight += weight;
        }
        return shape;
      }

    private:
      std::span<const double> estimates_;
      std::vector<double> inverse_widths_;
    };

    struct Candidate
    {
      double value;
      double votes;
    };

    /// The quantiles 0.02 to 0.98, those with most votes first.
    std::vector<Candidate> rankQuantiles(std::span<const double> estimates, const Votes& votes)
    {
      std::vector<double> sorted(estimates.begin(), estimates.end());
      std::ranges::sort(sorted);
      std::vector<Candidate> candidates;
      for (int i = 1; i <= starting_points; ++i)
      {
        const double value = quantileOfSorted(sorted, i / (starting_points + 1.0));
        candidates.push_back({value, votes.at(value)});
      }
      std::ranges::stable_sort(candidates, std::greater(), &Candidate::votes);
      return candidates;
    }

    CommonValue climb(const Votes& votes, double start)
    {
      CommonValue peak{.value = start};
      for (int round = 0; round < 1000; ++round)
      {
        const Votes::Shape shape = votes.shapeAt(peak.value);
        peak.weight = shape.weight;
        if (shape.weight == 0) break;
        peak.value += shape.step();
        if (std::abs(shape.step()) < 1e-9) break;
      }
      return peak;
    }

    void findRival(const Votes& votes, std::span<const Candidate> ranked, CommonValue& peak)
    {
      const Votes::Shape top = votes.shapeAt(peak.value);
      for (const Candidate& candidate : ranked)
      {
        if (candidate.votes < least_rival * top.votes) return;
        // Two kernels that are closer than twice their width make one peak.
        if (std::abs(candidate.value - peak.value) < 2 * top.typicalWidth()) continue;
        if (votes.at((candidate.value + peak.value) / 2) >= valley_depth * candidate.votes) continue;
        peak.rival = candidate.value;
        peak.rival_height = candidate.votes / top.votes;
        return;
      }
    }

    /// The standard deviation of the estimates around the peak, in their own errors. Under a Gaussian kernel as wide as itself, a normal
    /// peak keeps half of its variance, and estimates far from it do not count. The kernel is widened until that holds.
    double measureBroadening(double centre, std::span<const double> estimates, std::span<const double> errors)
    {
      double width = 1;
      for (int round = 0; round < 50; ++round)
      {
        double weights = 0;
        double squares = 0;
        for (int i = 0; i < length(estimates); ++i)
        {
          const double z = (estimates[i] - centre) / (errors[i] * width);
          const double weight = std::abs(z) < out_of_reach ? std::exp(-z * z / 2) : 0;
          weights += weight;
          squares += weight * z * z;
        }
        const double growth = std::sqrt(2 * squares / weights);
        if (!(growth > 1.01)) break;
        width *= growth;
      }
      return width;
    }

    /// The variance of a kernel mode is proportional to the density over its squared curvature, and so to the fifth power of the peak's
    /// width. The number of estimates near it brings one of these powers.
    CommonValue describe(CommonValue peak, std::span<const double> estimates, std::span<const double> errors)
    {
      constexpr double inefficiency = 1.5; // of the mode against the mean, in standard errors
      const int near = length(indicesWhere(length(errors), [&](int i) { return std::abs(estimates[i] - peak.value) <= 2 * errors[i]; }));
      peak.share = static_cast<double>(near) / length(estimates);
      peak.typical_error = median(errors);
      peak.broadening = measureBroadening(peak.value, estimates, errors);
      peak.error = inefficiency * peak.typical_error * peak.broadening * peak.broadening / std::sqrt(std::max(1, near));
      return peak;
    }
  }

  CommonValue findCommonValue(std::span<const double> estimates, std::span<const double> errors)
  {
    const Votes votes(estimates, errors);
    const std::vector<Candidate> ranked = rankQuantiles(estimates, votes);
    CommonValue peak = climb(votes, ranked.front().value);
    findRival(votes, ranked, peak);
    return describe(peak, estimates, errors);
  }

  CommonValue findCommonValueNear(double start, std::span<const double> estimates, std::span<const double> errors)
  {
    return describe(climb(Votes(estimates, errors), start), estimates, errors);
  }
}
