#pragma once
// What the plexes of a design let one estimate. Intensities compare within a plex, and across plexes only through reference channels.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Contrast.h>
#include <diffquant/model/Design.h>

namespace DiffQuant
{
  /// The design with its plexes as a last block, unless there is only one or a block has them already.
  [[nodiscard]] Design withPlexBlock(Design design);

  /// Of a protein with a value in every tested sample.
  [[nodiscard]] int residualDf(const Design& design);

  /// Whether plexes can be compared apart from their conditions, so that the data show how much they differ by chance.
  [[nodiscard]] bool hasReplicatePlexes(const Design& design);

  /// The contrasts, by their places, that comparisons within plexes cannot give.
  [[nodiscard]] std::vector<int> contrastsAcrossPlexes(const Design& design, const Contrasts& contrasts);

  /// 'B vs A', 'C vs A'
  [[nodiscard]] std::string quoteLabels(const Contrasts& contrasts, std::span<const int> places);

  /// For a tool that cannot test such contrasts, for the reason given.
  /// @throws Error if there are no others; if there are, it warns.
  void refuseContrastsAcrossPlexes(const Design& design, const Contrasts& contrasts, std::string_view reason, RunLog& log);
}
