#pragma once
// Normalization::Median and Mode: each sample is normalised on its own, without regard to the design.

#include <diffquant/quantify/Normalization.h>
#include <diffquant/quantify/RunAbundances.h>

namespace DiffQuant
{
  /// The part of a matrix of log2 values that belongs to one run.
  struct RunTable
  {
    const Matrix& values;
    std::vector<int> columns;
    std::vector<int> samples; ///< The Design's sample of each of `columns`.
    std::vector<int> rows;    ///< Those that may serve.
  };

  [[nodiscard]] std::vector<RunTable> tablesOfFeatures(const Experiment& experiment, const NormalizationPlan& plan);
  [[nodiscard]] std::vector<RunTable> tablesOfProteins(const RunAbundances& abundances, const std::vector<int>& serving);

  /// The offsets, and how they were really found: the mode gives way to the median where too few rows can serve.
  struct SampleWiseOffsets
  {
    RunOffsets offsets;
    bool used_mode = false;
    bool used_median = false;
    bool of_values = false; ///< See ToolConventions::median_of_values.
    int fewest_rows = 0;    ///< That served in a run.
  };

  /// `plan.method` is Median, Mode or Classic.
  /// @throws Error if Mode has too few rows, or a sample cannot be normalised on the constant proteins.
  [[nodiscard]] SampleWiseOffsets normalizeSampleWise(std::span<const RunTable> tables, const Design& design, const NormalizationPlan& plan,
                                                      RunLog& log);

  /// Gives a tested sample that lacks every constant protein, and so has a missing offset, one that matches its replicates on all
  /// rows, with a warning. @throws Error if none of them has an offset either.
  void normalizeWithReplicates(const RunTable& table, const Design& design, std::span<double> offsets, RunLog& log);
}
