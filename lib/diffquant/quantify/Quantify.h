#pragma once
// From features to normalised protein abundances: the steps that every method takes before it tests.

#include <diffquant/quantify/AppliedNormalization.h>
#include <diffquant/quantify/LinkRuns.h>
#include <diffquant/quantify/SummariseRuns.h>

namespace DiffQuant
{
  struct QuantifyOptions
  {
    SummaryOptions summary;
    bool link_runs = false; ///< On their reference channels, protein by protein.
    /// Stands in for summariseRuns, for a method that normalises proteins. `summary` then says what the abundances are relative to.
    std::function<Summarised()> own_summary;
  };

  struct Quantities
  {
    Matrix abundances; ///< Proteins by the design's samples: normalised log2 abundances.
    AppliedNormalization normalization;
    std::vector<char> unlinked;    ///< See Summarised.
    std::vector<int> unreferenced; ///< Likewise.
    std::vector<RunLink> links;    ///< Per protein; all blank unless the runs were linked.
  };

  /// Normalises as planned, summarises each of `proteins` in each run, and joins the runs. Tells the user what was done, and warns
  /// if the study is one that normalisation cannot serve.
  /// @throws Error if the plan's method cannot normalise some sample.
  [[nodiscard]] Quantities quantify(const Experiment& experiment, const Design& design, const FeatureIndex& proteins,
                                    const NormalizationPlan& plan, const QuantifyOptions& options, RunLog& log);

  /// The same for a method that has normalised the features in a way of its own.
  [[nodiscard]] Quantities quantifyNormalized(const Experiment& experiment, const Design& design, const FeatureIndex& proteins,
                                              const NormalizationPlan& plan, RunOffsets offsets, RunLog& log);
}
