#pragma once
// Levelling the channels on all features, and the runs of each protein on the reference channels.

#include <diffquant/methods/tmt/Layout.h>
#include <diffquant/model/Experiment.h>
#include <diffquant/prepare/Normalization.h>

namespace DiffQuant::Tmt
{
  /// Per sample, the log2 amount to subtract. Median (also Auto) brings every channel's median to the median of them all. Mode
  /// levels the channels within each run, and then the runs by their medians.
  /// @throws Error if a channel has values, but none of the proteins to normalise on.
  [[nodiscard]] std::vector<double> channelOffsets(const Experiment& experiment, const Design& design, const NormalizationOptions& options,
                                                   RunLog& log);

  /// Some rows of a run, less the offsets of their samples. What falls below `floor` (log2) becomes missing.
  [[nodiscard]] Matrix normalizedRows(const RunMatrix& run, std::span<const int> rows, std::span<const double> offsets, double floor = 0);

  /// The floor of a run: 0, or its censoringThreshold if a quantile is given and that is higher.
  [[nodiscard]] double leastUsableValue(const RunMatrix& run, std::span<const double> offsets, double censor_quantile);

  struct UnusedSummary
  {
    int sample;
    double abundance;
  };

  struct ReferenceOutcome
  {
    bool lacks_reference = false; ///< The protein is in several runs, but has a reference value in fewer than two: nothing was shifted.
    int unused_runs = 0;          ///< Runs without a reference value, which cannot be put on the scale of the others.
    std::vector<UnusedSummary> unused;
  };

  /// Shifts one protein's runs so that the mean of their reference channels is the median of those means. `abundances` has one value
  /// per sample; those of unused runs become missing.
  ReferenceOutcome normalizeToReference(std::span<double> abundances, const Layout& layout);
}
