#pragma once
// For the methods that test peptides directly. They leave the Experiment as it is and subtract offsets as they read it, since a
// normalised copy would double the memory of a cohort.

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

  /// For each run and each of its columns, the log2 amount that normalisation subtracts.
  using RunOffsets = std::vector<std::vector<double>>;

  /// @throws Error if the experiment holds proteins, which `tool` cannot test.
  void requirePeptideLevel(const Experiment& experiment, std::string_view tool);

  /// For each protein group, its features in order.
  [[nodiscard]] std::vector<std::vector<FeatureRef>> featuresByGroup(const Experiment& experiment);

  /// The rows of `run` whose group is chosen.
  [[nodiscard]] std::vector<int> rowsOfGroups(const RunMatrix& run, const std::vector<bool>& chosen);

  /// Replaces each missing offset by the median distance, over `rows`, of its column from the columns that have one; by 0 if there
  /// is none to measure.
  [[nodiscard]] std::vector<double> completeOffsets(const Matrix& values, std::span<const int> rows, std::vector<double> offsets);

  /// The mean offset of each of the design's samples.
  [[nodiscard]] std::vector<double> offsetsBySample(const Experiment& experiment, const RunOffsets& offsets, int samples);

  /// Writes one protein's level in each sample: the median polish of its normalised `features`, which are in order. Each run is
  /// polished on its own, and blocks that hold the same samples are averaged.
  void polishLevels(const Experiment& experiment, const RunOffsets& offsets, std::span<const FeatureRef> features,
                    std::span<double> levels);

  /// Writes, for each sample, 1 if any of `features` has a value in it, else missing.
  void markMeasured(const Experiment& experiment, std::span<const FeatureRef> features, std::span<double> measured);
}
