#pragma once

#include <diffquant/methods/pepa/Options.h>
#include <diffquant/methods/pepa/SampleModel.h>

namespace DiffQuant::Pepa
{
  /// The normalised peptides that the tests may use. The experiment and the design must outlive it.
  struct Peptides
  {
    const Experiment& experiment;
    const Design& design;
    RunOffsets offsets;
    std::vector<std::vector<FeatureRef>> features; ///< Of each group: those that say something about a difference among conditions.

    [[nodiscard]] SampleModel model(std::span<const double> weights) const { return {experiment, design, offsets, weights}; }
    /// The number of `features` of each group.
    [[nodiscard]] std::vector<int> counts() const;
  };

  /// Normalises each run on its tested samples, and accounts for the features that no test can use.
  [[nodiscard]] Peptides selectPeptides(const Experiment& experiment, const Design& design, const Options& options, RunLog& log);
}
