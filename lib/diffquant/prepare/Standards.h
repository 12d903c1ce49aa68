#pragma once
// Labelling::Ratios: a labelled standard, the same in every run, shares with the sample all that the run does to a peptide ion.

#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// Multiplies each value by its standard's usual intensity over that in its run, so that the ratios keep the scale of intensities.
  /// Both are geometric means: over the runs, and over the standards of a run. A value without a standard is left out; see
  /// ProteinGroup::lacks_standard. Follows groupProteins.
  void divideByStandards(Measurements& measurements, const Design& design, RunLog& log);

  /// The design without the standards that share a run, and without runs: that of a label-free study.
  [[nodiscard]] Design asLabelFree(const Design& design);
}
