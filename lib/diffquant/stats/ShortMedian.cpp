// A sorting network for each length: it has no branch to mispredict, and the compiler drops the steps that do not lead to the middle.

#include <diffquant/stats/ShortMedian.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    /// The places whose values are put in order, step by step.
    struct Network
    {
      std::array<std::pair<std::size_t, std::size_t>, longest_short_median * longest_short_median> steps{};
      std::size_t size = 0;
    };

    /// Batcher's merge exchange, in the letters of Knuth, The Art of Computer Programming 3, algorithm 5.2.2M.
    constexpr Network sortingNetwork(std::size_t n)
    {
      Network network;
      const std::size_t half = std::bit_ceil(n) / 2;
      for (std::size_t p = half; p > 0; p /= 2)
        for (std::size_t q = half, r = 0, d = p; d > 0; d = q - p, q /= 2, r = p)
          for (std::size_t i = 0; i + d < n; ++i)
            if ((i & p) == r) network.steps[network.size++] = {i, i + d};
      return network;
    }

    [[gnu::always_inline]] inline void putInOrder(double& first, double& second)
    {
      const double smaller = std::min(first, second);
      second = std::max(first, second);
      first = smaller;
    }

    template <std::size_t Length>
    double medianOf(const double* values)
    {
      static constexpr Network network = sortingNetwork(Length);
      std::array<double, Length> sorted{};
      std::copy_n(values, Length, sorted.begin());
      [&]<std::size_t... Step>(std::index_sequence<Step...>)
      {
        (putInOrder(sorted[network.steps[Step].first], sorted[network.steps[Step].second]), ...);
      }
      (std::make_index_sequence<network.size>());
      return Length % 2 == 1 ? sorted[Length / 2] : (sorted[Length / 2] + sorted[(Length - 1) / 2]) / 2;
    }

    template <std::size_t... Index>
    constexpr auto listMedians(std::index_sequence<Index...> /*lengths_less_one*/)
    {
      return std::array{&medianOf<Index + 1>...};
    }
  }

  double shortMedian(std::span<const double> values)
  {
    static constexpr auto medians = listMedians(std::make_index_sequence<longest_short_median>());
    return medians[values.size() - 1](values.data());
  }
}
