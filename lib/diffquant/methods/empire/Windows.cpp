#include <diffquant/methods/empire/Windows.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Parallel.h>

#include <boost/sort/pdqsort/pdqsort.hpp>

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

    /// One of the three sources of errors, split at 0, which belongs to both halves.
    class Errors
    {
    public:
      Errors(double share, std::size_t capacity)
          : halves_{{{std::vector<double>(capacity + 1), 1 / share}, {std::vector<double>(capacity + 1), 1 / share}}}
      {}

      void add(double error)
      {
        // Written to both halves and counted in one: a branch on the sign would be mispredicted every other time.
        const double size = std::abs(error) < epsilon ? 0 : std::abs(error);
        halves_[0].sizes[counts_[0]] = size;
        halves_[1].sizes[counts_[1]] = size;
        counts_[0] += error < epsilon ? 1 : 0;
        counts_[1] += error > -epsilon ? 1 : 0;
      }

      ErrorDistribution::Half take(int half)
      {
        halves_[half].sizes.resize(counts_[half]);
        return std::move(halves_[half]);
      }

    private:
      std::array<ErrorDistribution::Half, 2> halves_;
      std::array<std::size_t, 2> counts_{};
    };

    /// The last of the widest halves.
    ErrorDistribution::Half widestHalf(std::span<Errors> sources, int half)
    {
      ErrorDistribution::Half widest;
      double most = 0;
      for (Errors& source : sources)
      {
        ErrorDistribution::Half candidate = source.take(half);
        if (candidate.sizes.empty()) continue;
        // The package's measure of a half's width: its quantile at half of 68.2 %.
        const auto width = candidate.sizes.begin() + static_cast<std::ptrdiff_t>(0.341 * static_cast<double>(candidate.sizes.size()));
        std::ranges::nth_element(candidate.sizes, width);
        if (*width < most) continue;
        most = *width;
        widest = std::move(candidate);
      }
      return widest;
    }
  }

  ErrorDistribution::ErrorDistribution(const Half& below, const Half& above)
      : below_(length(below.sizes)), weight_below_(below.weight), weight_above_(above.weight)
  {
    errors_.reserve(below.sizes.size() + above.sizes.size());
    for (const double size : below.sizes) errors_.push_back(-size);
    errors_.insert(errors_.end(), above.sizes.begin(), above.sizes.end());
    boost::sort::pdqsort_branchless(errors_.begin(), errors_.begin() + below_);
    boost::sort::pdqsort_branchless(errors_.begin() + below_, errors_.end());
  }

  double ErrorDistribution::weightOfFirst_(int count) const
  {
    return std::min(count, below_) * weight_below_ + std::max(0, count - below_) * weight_above_;
  }

  double ErrorDistribution::countUpTo(double limit) const
  {
    // std::upper_bound without its branch, which cannot be predicted.
    int first = 0;
    for (int left = length(errors_); left > 1; left -= left / 2)
    {
      const int half = left / 2;
      first += errors_[first + half - 1] <= limit ? half : 0;
    }
    const bool last_counts = !errors_.empty() && errors_[first] <= limit;
    return weightOfFirst_(last_counts ? first + 1 : first);
  }

  double ErrorDistribution::z(double change) const
  {
    if (std::abs(change) < epsilon) change = 0;
    const double total = size();
    const double up_to = countUpTo(change + epsilon);
    // Without noise every error is 0, and the tail of a change of 0 would be 1.
    const double tail = std::min((change <= 0 ? up_to : total - up_to) + 1, total) / (total + 1);
    const double z = change == 0 && up_to == total ? 0 : std::abs(normalQuantile(tail));
    return change < 0 ? -z : z;
  }

  double ErrorDistribution::scale() const
  {
    // Walks outwards from 0, taking the smaller error of the two sides each time.
    const double wanted = std::floor(0.682 * size()) + 1;
    double latest = 0;
    double passed = 0;
    for (int down = below_ - 1, up = below_; passed < wanted && (down >= 0 || up < length(errors_));)
    {
      const bool lower = up == length(errors_) || (down >= 0 && -errors_[down] <= errors_[up]);
      latest = std::abs(lower ? errors_[down--] : errors_[up++]);
      passed += lower ? weight_below_ : weight_above_;
    }
    return latest;
  }

  double ErrorDistribution::quantile(double p) const
  {
    const double wanted = p * size();
    const double lower = weightOfFirst_(below_);
    const double position = wanted < lower ? wanted / weight_below_ : below_ + (wanted - lower) / weight_above_;
    return errors_.empty() ? missing : errors_[std::min(static_cast<int>(position), length(errors_) - 1)];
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
      laid.levels[j] = {std::log2(means[A]), std::log2(means[B])};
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

  ErrorDistribution collectErrors(const Comparison& comparison, const Windows& windows, int window)
  {
    const Window& ranks = windows.windows[window];
    const std::span<const int> peptides = std::span(windows.ranking).subspan(ranks.first, ranks.end - ranks.first);
    const std::array<double, 3> shares{comparison.pairShare(A, A), comparison.pairShare(B, B), comparison.pairShare(A, B)};
    const auto source = [&](Side first, Side second, double share) {
      std::size_t capacity = 0;
      for (const int j : peptides)
        capacity += static_cast<std::size_t>(share * comparison.peptides[j].counts[first] * comparison.peptides[j].counts[second]) + 2;
      return Errors(share, capacity);
    };
    std::array<Errors, 3> sources{source(A, A, shares[0]), source(B, B, shares[1]), source(A, B, shares[2])};

    PerSide<std::vector<double>> y;
    for (const int j : peptides)
    {
      comparison.load(j, y);
      const PerSide<double>& level = windows.levels[j];
      for (const Side side : {A, B})
      {
        const std::vector<double>& own = y[side];
        forPairs(length(own), length(own), shares[side], j,
                 [&](int u, int v) { sources[side].add(own[u] - (u == v ? level[side] : own[v])); });
      }
      forPairs(length(y[A]), length(y[B]), shares[2], j,
               [&](int u, int v) { sources[2].add((y[B][v] - level[B]) - (y[A][u] - level[A])); });
    }
    std::array<ErrorDistribution::Half, 2> halves{widestHalf(sources, 0), widestHalf(sources, 1)};
    if (comparison.unequal)
    {
      // The sources grow with the square of their samples. Joined as they are, halves from two of them would put 0 far off centre.
      const double total = halves[0].weight * length(halves[0].sizes) + halves[1].weight * length(halves[1].sizes);
      for (ErrorDistribution::Half& half : halves) half.weight = total / 2 / std::max(1, length(half.sizes));
    }
    return {halves[0], halves[1]};
  }
}
