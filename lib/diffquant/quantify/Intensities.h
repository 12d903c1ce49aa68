#pragma once
// How strong the signal of each protein and of each sample was. Protein abundances may be relative, so the features are asked.

#include <diffquant/model/Design.h>
#include <diffquant/quantify/FeatureIndex.h>
#include <diffquant/quantify/RunAbundances.h>

namespace DiffQuant
{
  /// The mean of a feature's log2 values less the offsets, over the tested samples.
  [[nodiscard]] double featureIntensity(const Experiment& experiment, const Design& design, FeatureRef feature, const RunOffsets& offsets);

  /// For each protein, the mean of these over its features.
  [[nodiscard]] std::vector<double> proteinIntensities(const Experiment& experiment, const Design& design, const FeatureIndex& proteins,
                                                       const RunOffsets& offsets);

  /// Whether the values tell strong proteins from weak ones. Ratios do not, nor does a table whose rows were scaled to a common mean.
  [[nodiscard]] bool tellsIntensities(const Experiment& experiment, std::span<const double> intensities);

  /// The log2 of each column's summed intensity over the groups that serve, less the mean of that over the tested columns. A column that
  /// is unused, or has none of these values, has a missing one.
  [[nodiscard]] RunOffsets totalIntensities(const Experiment& experiment, const Design& design, const std::vector<bool>& serves);
}
