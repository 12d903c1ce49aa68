#pragma once
// The cells that say which runs belong together. One that names nothing, or is a near twin of another, changes the number of replicates.

#include <diffquant/design/RunMatching.h>

namespace DiffQuant
{
  /// Looks at the columns for subjects, plexes, fractions and repeats, as far as they act on the `matches`. `tested` is empty for the rows
  /// of references and empty channels. Warns of cells that name nothing beside others that do, and of near twins.
  /// @throws Error if a cell is a spreadsheet's error.
  void reviewCells(const DesignTable& table, const DesignEntries& design, std::span<const MatchedEntry> matches,
                   std::span<const std::string> tested, const Measurements& measurements, RunLog& log);

  /// Warns if two of the `names` may be one. `what` is their plural.
  void warnOfNearTwins(std::span<const std::string> names, std::string_view what, RunLog& log);
}
