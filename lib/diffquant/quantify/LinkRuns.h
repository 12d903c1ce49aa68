#pragma once
// Puts each protein's isobaric runs on one scale, by their reference channels (Huang et al. 2020, Mol Cell Proteomics 19:1706).

#include <diffquant/model/Design.h>
#include <diffquant/quantify/RunAbundances.h>

namespace DiffQuant
{
  /// An abundance of a run that has no reference value for the protein, and so cannot be put on the scale of the others.
  struct UnusedAbundance
  {
    int sample = 0;
    double abundance = missing;
  };

  /// What became of one protein.
  struct RunLink
  {
    bool lacks_reference = false; ///< It is in several runs, but has a reference value in fewer than two: nothing was shifted.
    int unused_runs = 0;
    std::vector<UnusedAbundance> unused;
  };

  /// Whether two runs have a reference channel.
  [[nodiscard]] bool canLinkRuns(const Experiment& experiment, const Design& design);

  /// Shifts each protein's runs so that the mean of their reference channels is the median of those means. The abundances of unused
  /// runs become missing.
  [[nodiscard]] std::vector<RunLink> linkRuns(RunAbundances& abundances, const Design& design);
}
