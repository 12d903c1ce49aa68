#pragma once
// MSstatsTMT's workflow (Huang et al. 2020, Mol Cell Proteomics 19:1706), with blocks and covariates as further fixed effects.

#include <diffquant/methods/Method.h>
#include <diffquant/methods/tmt/Options.h>

#include <memory>

namespace DiffQuant::Tmt
{
  // The diagnostic tables.
  inline constexpr const char* models_table = "models"; ///< A row per protein.
  inline constexpr const char* unused_table = "unused_summaries";
  inline constexpr const char* prior_table = "prior";

  /// MSstatsTMT gives every channel, references and empty ones too, the same median.
  inline constexpr ToolConventions conventions{
      .classic = Normalization::Median, .median_of_values = true, .runs = ToolConventions::Runs::ByMedians, .references_lead = true};

  /// Normalises, summarises each protein in each run, links the runs, and fits and tests each protein. `experiment` is from
  /// prepareSpectra.
  [[nodiscard]] Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options,
                                RunLog& log);

  [[nodiscard]] std::unique_ptr<Method> makeTool();
}
