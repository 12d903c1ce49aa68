#pragma once
// What the summaries need when samples share runs by MS1 labels: there are few channels, and the same peptide ions recur in every run.

#include <diffquant/quantify/FeatureIndex.h>
#include <diffquant/quantify/RunAbundances.h>

namespace DiffQuant
{
  /// Blanks the rows that have one value, unless no other sample has any. Such a row has no ratio, and would count as no change.
  /// `table` is a protein's features by the samples of a run. Returns the number of rows.
  int blankLoneValues(Matrix& table);

  /// A summary's abundance in a run depends on which ions the run happened to see. This shifts the protein's runs so that each ion lies
  /// equally far from the abundance in all of them, by median polish. No difference within a run changes.
  void alignRunsByIons(const Experiment& experiment, const RunOffsets& offsets, std::span<const FeatureRef> features, int protein,
                       RunAbundances& abundances);
}
