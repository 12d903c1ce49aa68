#pragma once
// MSstatsTMT's workflow (Huang et al. 2020, Mol Cell Proteomics 19:1706), with blocks and covariates as further fixed effects.

#include <diffquant/methods/tmt/SampleSize.h>
#include <diffquant/methods/tmt/Summaries.h>
#include <diffquant/model/Experiment.h>
#include <diffquant/prepare/Normalization.h>

namespace DiffQuant::Tmt
{
  struct Options
  {
    NormalizationOptions normalization;
    Summary summary = Summary::Msstats;
    bool impute = true;               ///< For Summary::Msstats.
    double censor_quantile = missing; ///< See censoringThreshold. Needs imputation.
    bool reference_normalization = true;
    bool moderated = false;
    int min_values = 0;
    PlanningOptions planning;

    [[nodiscard]] bool imputes() const { return impute && summary == Summary::Msstats; }
    /// @throws Error if the options contradict each other or are out of range.
    void validate() const;
  };

  /// Normalises, summarises each protein in each run, links the runs, and fits and tests each protein. `experiment` is from
  /// prepareSpectra. The diagnostics are "models" (a row per protein), "sample_size", "unused_summaries" and "prior".
  [[nodiscard]] Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options,
                                RunLog& log);
}
