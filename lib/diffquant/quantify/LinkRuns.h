#pragma once
// Puts each protein's isobaric runs on one scale, by their reference channels (Huang et al. 2020, Mol Cell Proteomics 19:1706).

#include <diffquant/model/Design.h>
#include <diffquant/quantify/RunLevels.h>

namespace DiffQuant
{
  /// A level of a run that has no reference value for the protein, and so cannot be put on the scale of the others.
  struct UnusedLevel
  {
    int sample = 0;
    double level = missing;
  };

  /// What became of one protein.
  struct RunLink
  {
    bool lacks_reference = false; ///< It is in several runs, but has a reference value in fewer than two: nothing was shifted.
    int unused_runs = 0;
    std::vector<UnusedLevel> unused;
  };

  /// Whether two runs have a reference channel.
  [[nodiscard]] bool canLinkRuns(const Experiment& experiment, const Design& design);

  /// Shifts each protein's runs so that the mean of their reference channels is the median of those means. The levels of unused
  /// runs become missing.
  [[nodiscard]] std::vector<RunLink> linkRuns(RunLevels& levels, const Design& design);
}
