#pragma once
// Protein abundances while the runs are still apart, and their joining into one abundance per sample.

#include <diffquant/model/Experiment.h>

namespace DiffQuant
{
  /// For each run and each of its columns, the log2 amount that normalisation subtracts. Methods subtract these as they read the
  /// Experiment, since a normalised copy would double the memory of a cohort.
  using RunOffsets = std::vector<std::vector<double>>;

  [[nodiscard]] RunOffsets uniformOffsets(const Experiment& experiment, double offset = 0);

  /// The log2 abundance of a protein in a column of a run is its base in that run plus its entry in `abundances`.
  struct RunAbundances
  {
    Matrix abundances;        ///< Proteins by the columns of all runs, side by side.
    Matrix bases;             ///< Proteins by runs; missing where the run lacks the protein.
    std::vector<int> samples; ///< The Design's sample of each column.
    std::vector<int> starts;  ///< The first column of each run, and the end of the last.

    RunAbundances() = default;
    /// With every abundance missing.
    RunAbundances(const Experiment& experiment, int proteins);

    [[nodiscard]] int runs() const { return bases.columns(); }
    [[nodiscard]] std::vector<int> columnsOf(int run) const;
    [[nodiscard]] std::span<double> inRun(int protein, int run);

    void subtract(const RunOffsets& offsets);
  };

  /// For summaries that measure abundance, and so differ between the technical runs of a plex with the spectra that each happened to
  /// record: moves that difference into the bases. It is measured on the samples that all these runs have.
  void separateBases(RunAbundances& abundances);

  /// Proteins by the design's `samples`. A sample is in several runs if its plex was measured repeatedly. Bases and the rest are
  /// averaged apart, or a value missing from the brighter of two runs would look like a change.
  [[nodiscard]] Matrix joinRuns(const RunAbundances& abundances, int samples);

  /// The mean offset of each of the design's `samples` over its runs.
  [[nodiscard]] std::vector<double> joinOffsets(const Experiment& experiment, const RunOffsets& offsets, int samples);
}
