#pragma once

#include <diffquant/model/Measurements.h>

#include <optional>

namespace DiffQuant
{
  /// An isobaric reporter ion. Reporters compare by mass.
  struct Reporter
  {
    int nominal_mass = 0;
    int variant = 0; ///< 0 for none, then N, C, D, ND, CD.

    [[nodiscard]] bool isDeuterated() const { return variant >= 3; }

    friend auto operator<=>(const Reporter&, const Reporter&) = default; // NOLINT(modernize-use-nullptr): misreads the comparison with 0
  };

  /// The reporter that a label ends in: 127N, TMT127N, tmt10plex_127N, "Abundance: 127N", ITRAQ114.
  [[nodiscard]] std::optional<Reporter> parseReporter(std::string_view label);

  /// The number of a label such as 3 or channel.3, unless it is a reporter's mass.
  [[nodiscard]] std::optional<int> parseChannelNumber(std::string_view label);

  /// Sets channel_number from the labels: the number they give (from 1, also where they count from 0), or the rank by mass.
  void numberChannels(std::span<InputColumn> columns);
}
