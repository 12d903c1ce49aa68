#pragma once
// PrecisionQuant: abundances with standard errors from the ions' values and gaps, then a weighted and censored linear model per protein.
// docs/PrecisionQuant.md derives it.

#include <diffquant/methods/Method.h>
#include <diffquant/methods/precision/Options.h>

#include <memory>

namespace DiffQuant::Precision
{
  /// @throws Error for an option that the data cannot honour, or a study without replicates.
  [[nodiscard]] Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options,
                                RunLog& log);

  /// Fits the ions once, for any number of designs. The arguments but the log must outlive the analyser.
  [[nodiscard]] Analyser makeAnalyser(const Experiment& experiment, const Design& design, const Options& options, RunLog& log);

  [[nodiscard]] std::unique_ptr<Method> makeTool();
}
