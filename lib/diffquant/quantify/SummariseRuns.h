#pragma once
// Applies a Summary to every protein in every run.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/quantify/FeatureIndex.h>
#include <diffquant/quantify/RunAbundances.h>
#include <diffquant/quantify/Summary.h>

#include <optional>

namespace DiffQuant
{
  struct SummaryOptions
  {
    Summary summary = Summary::Polish;
    bool impute = true; ///< For Summary::Msstats.
    /// Empty channels take no part, nor do runs without a tested sample.
    bool skip_unused = false;
    /// Summary::Polish leaves out its overall effect, as in DEqMS.
    bool relative_polish = false;
    /// If set, normalised log2 values below 0 count as missing, as in MSstats. A quantile above 0 raises that floor to the run's
    /// censoringThreshold.
    std::optional<double> censor_quantile;
  };

  struct Summarised
  {
    RunAbundances abundances;
    std::vector<char> unlinked;    ///< Per protein: ProteinAbundances::unlinked in some run.
    std::vector<int> unreferenced; ///< Per protein: features that Summary::Ratio could not use, for lack of a reference value.
  };

  /// Summarises the features of `proteins` less the `offsets`, and accounts for the values that the summary leaves out.
  [[nodiscard]] Summarised summariseRuns(const Experiment& experiment, const Design& design, const FeatureIndex& proteins,
                                         const RunOffsets& offsets, const SummaryOptions& options, RunLog& log);

  /// The summary that suits a study: MaxLFQ for label-free data, unless there are so many samples that it grows costly; ratios for
  /// several plexes with references; else sweeping for isobaric data, and MaxLFQ within each run for MS1 labels, which have many gaps.
  [[nodiscard]] Summary chooseSummary(const Experiment& experiment, const Design& design);

  /// The runs that have tested samples but no reference.
  [[nodiscard]] std::vector<int> runsWithoutReference(const Experiment& experiment, const Design& design);

  /// The abundance under which a run's values count as censored: as far below the lower quartile as `quantile` lies above the upper.
  /// Values that normalisation brings to 0 or below are left out.
  [[nodiscard]] double censoringThreshold(const Matrix& run, std::span<const double> offsets, double quantile);
}
