#pragma once
// MS-EmpiRe's normalisation: one additive log2 shift per sample.

#include <diffquant/methods/empire/Comparison.h>

namespace DiffQuant::Empire
{
  /// Sets the offsets that bring the replicates of one side to the abundance of the first. The most similar clusters of samples are
  /// joined in turn at their median fold change; in a large condition, each sample is joined to the mean of all instead.
  /// @throws Error if some samples share too few peptides with the others.
  void normalizeReplicates(Comparison& comparison, int run, Side side, const Design& design);

  // Estimates of the log2 amount by which B lies above A in one run, from the peptides given.

  /// The most frequent fold change between two samples, counted in a window as wide as the replicates' standard deviation.
  [[nodiscard]] double modeOfFoldChanges(const Comparison& comparison, std::span<const int> peptides);
  [[nodiscard]] double medianOfFoldChanges(const Comparison& comparison, std::span<const int> peptides);
  /// The most frequent fold change of a protein. In plasma a few proteins supply many of the peptides; here each counts once.
  [[nodiscard]] double modeOfProteinChanges(const Comparison& comparison, std::span<const int> peptides);
}
