#include <diffquant/methods/empire/Noise.h>

#include <algorithm>

namespace DiffQuant::Empire
{
  namespace
  {
    /// One source of errors, split at 0, which belongs to both halves.
    class Errors
    {
    public:
      explicit Errors(std::size_t capacity) : halves_{std::vector<double>(capacity + 1), std::vector<double>(capacity + 1)} {}

      void add(double error)
      {
        // Written to both halves and counted in one: a branch on the sign would be mispredicted every other time.
        const double size = std::abs(error) < epsilon ? 0 : std::abs(error);
        halves_[0][counts_[0]] = size;
        halves_[1][counts_[1]] = size;
        counts_[0] += error < epsilon ? 1 : 0;
        counts_[1] += error > -epsilon ? 1 : 0;
      }

      [[nodiscard]] std::span<const double> half(int which) const { return std::span(halves_[which]).first(counts_[which]); }

    private:
      std::array<std::vector<double>, 2> halves_;
      std::array<std::size_t, 2> counts_{};
    };

    /// The value that would have this place, from 0, if the sorted lists were merged.
    double valueAtRank(std::vector<std::span<const double>> lists, std::size_t rank)
    {
      while (true)
      {
        const std::span<const double> longest = std::ranges::max(lists, {}, &std::span<const double>::size);
        const double pivot = longest[longest.size() / 2];
        std::size_t less = 0;
        std::size_t up_to = 0;
        for (const std::span<const double> list : lists)
        {
          less += std::ranges::lower_bound(list, pivot) - list.begin();
          up_to += std::ranges::upper_bound(list, pivot) - list.begin();
        }
        if (rank >= less && rank < up_to) return pivot;
        for (std::span<const double>& list : lists)
          list = rank < less ? std::span(list.begin(), std::ranges::lower_bound(list, pivot))
                             : std::span(std::ranges::upper_bound(list, pivot), list.end());
        if (rank >= up_to) rank -= up_to;
      }
    }
  }

  ErrorCollector::ErrorCollector(const Comparison& comparison, const Windows& windows)
      : comparison_(comparison),
        windows_(windows), shares_{comparison.pairShare(A, A), comparison.pairShare(B, B), comparison.pairShare(A, B)}
  {
    for (const Window& window : windows.windows) borders_.insert(borders_.end(), {window.first, window.end});
    std::ranges::sort(borders_);
  }

  ErrorCollector::Stretch ErrorCollector::measure_(int first, int end) const
  {
    const std::span<const int> peptides = std::span(windows_.ranking).subspan(first, end - first);
    const auto source = [&](Side one, Side other, double share) {
      std::size_t capacity = 0;
      for (const int j : peptides)
        capacity += static_cast<std::size_t>(share * comparison_.peptides[j].counts[one] * comparison_.peptides[j].counts[other]) + 2;
      return Errors(capacity);
    };
    std::array<Errors, sources_> errors{source(A, A, shares_[0]), source(B, B, shares_[1]), source(A, B, shares_[2])};

    PerSide<std::vector<double>> y;
    for (const int j : peptides)
    {
      comparison_.load(j, y);
      const PerSide<double>& abundance = windows_.abundances[j];
      for (const Side side : {A, B})
      {
        const std::vector<double>& own = y[side];
        forPairs(length(own), length(own), shares_[side], j,
                 [&](int u, int v) { errors[side].add(own[u] - (u == v ? abundance[side] : own[v])); });
      }
      forPairs(length(y[A]), length(y[B]), shares_[2], j,
               [&](int u, int v) { errors[2].add((y[B][v] - abundance[B]) - (y[A][u] - abundance[A])); });
    }
    Stretch stretch{first, end};
    for (int s = 0; s < sources_; ++s)
      for (const int half : {0, 1}) sortSizes(errors[s].half(half), stretch.sizes[s][half]);
    return stretch;
  }

  /// The last of the widest.
  ErrorDistribution::Half ErrorCollector::widestHalf_(int half) const
  {
    int widest = -1;
    double most = 0;
    for (int s = 0; s < sources_; ++s)
    {
      std::vector<std::span<const double>> lists;
      double count = 0;
      for (const Stretch& stretch : stretches_) count += length(lists.emplace_back(stretch.sizes[s][half]));
      if (count == 0) continue;
      // The package's measure of a half's width: its quantile at half of 68.2 %.
      const double width = valueAtRank(std::move(lists), static_cast<std::size_t>(0.341 * count));
      if (width < most) continue;
      most = width;
      widest = s;
    }
    if (widest < 0) return {};
    ErrorDistribution::Half joined{.weight = 1 / shares_[widest]};
    for (const Stretch& stretch : stretches_)
      joined.sizes.insert(joined.sizes.end(), stretch.sizes[widest][half].begin(), stretch.sizes[widest][half].end());
    return joined;
  }

  ErrorDistribution ErrorCollector::collect(int window)
  {
    const Window& ranks = windows_.windows[window];
    while (!stretches_.empty() && stretches_.front().first < ranks.first) stretches_.pop_front();
    for (int first = stretches_.empty() ? ranks.first : stretches_.back().end; first < ranks.end; first = stretches_.back().end)
      stretches_.push_back(measure_(first, *std::ranges::upper_bound(borders_, first)));

    std::array<ErrorDistribution::Half, 2> halves{widestHalf_(0), widestHalf_(1)};
    if (comparison_.unequal)
    {
      // The sources grow with the square of their samples. Joined as they are, halves from two of them would put 0 far off centre.
      const double total = halves[0].weight * length(halves[0].sizes) + halves[1].weight * length(halves[1].sizes);
      for (ErrorDistribution::Half& half : halves) half.weight = total / 2 / std::max(1, length(half.sizes));
    }
    return {halves[0], halves[1]};
  }
}
