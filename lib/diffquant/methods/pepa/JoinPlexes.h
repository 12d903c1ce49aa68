#pragma once
// A spectrum belongs to one run, so its residuals come from the replicates within a plex. A complete block design has none: its
// replicates are the other plexes. There each peptide ion is followed through the plexes, with an abundance of its own in each.

#include <diffquant/prepare/Prepare.h>
#include <diffquant/quantify/RunAbundances.h>

namespace DiffQuant::Pepa
{
  /// Whether most of the design's degrees of freedom lie between plexes.
  [[nodiscard]] bool replicatesAcrossPlexes(const Design& design);

  /// The study as one run, less the offsets, with the plexes as a block. The nth strongest spectra of an ion in each plex form a feature.
  [[nodiscard]] Study joinPlexes(const Experiment& experiment, const Design& design, const RunOffsets& offsets);
}
