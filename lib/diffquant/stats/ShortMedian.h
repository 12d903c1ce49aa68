#pragma once

#include <span>

namespace DiffQuant
{
  inline constexpr std::size_t longest_short_median = 18; ///< The channels of the largest common plex.

  /// The median of 1 to longest_short_median values, none of them missing. Summaries take millions of these.
  [[nodiscard]] double shortMedian(std::span<const double> values);
}
