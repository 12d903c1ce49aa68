#pragma once
// TMTpro beyond 18 channels adds deuterated reagents. Their peptides elute earlier, so the two sets differ in every spectrum like batches.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>

#include <optional>

namespace DiffQuant
{
  /// The sets as a block, if the tested samples have both and neither a block nor the plexes tell them apart.
  [[nodiscard]] std::optional<Factor> omittedReagentSets(const Design& design);

  /// Warns of these, and names the design's column that tells them apart, or says how to add one.
  void warnOfReagentSets(const Design& design, RunLog& log);
}
