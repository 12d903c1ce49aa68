#pragma once
// The number of peptides or spectra behind each protein, which a prior of its variance may follow.

#include <diffquant/model/Design.h>
#include <diffquant/quantify/FeatureIndex.h>

namespace DiffQuant
{
  enum class CountRule
  {
    Rows,     ///< The protein's peptides or spectra.
    SampleMin ///< 1 + the fewest that it has in any tested sample.
  };

  /// How the counts of the plexes in which a protein was seen become one.
  enum class PlexCount
  {
    Min,
    Mean,
    Median,
    Max,
    Sum
  };

  struct CountOptions
  {
    CountRule rule = CountRule::Rows;
    PlexCount across_plexes = PlexCount::Min;
  };

  /// One entry per group of the catalog.
  struct Counts
  {
    std::vector<double> for_prior; ///< Missing for a protein without features.
    std::vector<int> features;     ///< In all plexes together.
  };

  /// A feature counts if it has a value outside the empty channels, in a run with tested samples. A protein table has its own counts.
  [[nodiscard]] Counts countFeatures(const Experiment& experiment, const Design& design, const FeatureIndex& proteins,
                                     const CountOptions& options);
}
