#pragma once
// Where in an Experiment the features of each protein are.

#include <diffquant/model/Experiment.h>

#include <compare>

namespace DiffQuant
{
  struct FeatureRef
  {
    int run = 0;
    int row = 0;

    auto operator<=>(const FeatureRef&) const = default; // NOLINT(modernize-use-nullptr): misreads the comparison with 0
  };

  /// For each protein its features, in increasing order.
  using FeatureIndex = std::vector<std::vector<FeatureRef>>;

  /// One entry per group of the catalog.
  [[nodiscard]] FeatureIndex indexFeatures(const Experiment& experiment);

  /// The features of several entries as one, in increasing order.
  [[nodiscard]] std::vector<FeatureRef> gatherFeatures(const FeatureIndex& index, std::span<const int> entries);

  /// Cuts a protein's features into those of each run.
  [[nodiscard]] std::vector<std::span<const FeatureRef>> splitByRun(std::span<const FeatureRef> features);

  [[nodiscard]] inline const Feature& featureAt(const Experiment& experiment, FeatureRef place)
  {
    return experiment.runs[place.run].features[place.row];
  }

  [[nodiscard]] inline std::span<const double> valuesAt(const Experiment& experiment, FeatureRef place)
  {
    return experiment.runs[place.run].values.row(place.row);
  }

  /// The distinct peptide ions among these features.
  [[nodiscard]] int countIons(const Experiment& experiment, std::span<const FeatureRef> features);
}
