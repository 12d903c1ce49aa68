#pragma once

#include <diffquant/model/Design.h>
#include <diffquant/model/Experiment.h>
#include <diffquant/prepare/Normalization.h>

namespace DiffQuant
{
  enum class ProteinSummary
  {
    Auto,
    Sweep,
    Ratio,
    Polish,
    MaxLfq
  };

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

  struct MatrixOptions
  {
    ProteinSummary summary = ProteinSummary::Auto;
    CountRule count = CountRule::Rows;
    PlexCount plex_count = PlexCount::Min;
    NormalizationOptions normalization;
  };

  /// One row per group of the catalog.
  struct ProteinMatrix
  {
    Matrix levels; ///< Normalised log2, one column per tested sample.
    std::vector<double> offsets;
    std::vector<double> counts;
    std::vector<int> features;
    std::vector<char> unlinked;                    ///< MaxLFQ found samples without a feature in common with the others.
    std::vector<int> unreferenced;                 ///< Features that a ratio could not use, for lack of a reference value.
    ProteinSummary summary = ProteinSummary::Auto; ///< The one used; Auto for a protein table.
  };

  [[nodiscard]] std::string_view describeSummary(ProteinSummary summary);

  /// Summarises and normalises run by run. Reference channels take part in the summaries, and empty ones in nothing.
  [[nodiscard]] ProteinMatrix buildProteinMatrix(const Experiment& experiment, const Design& design, const MatrixOptions& options,
                                                 RunLog& log);
}
