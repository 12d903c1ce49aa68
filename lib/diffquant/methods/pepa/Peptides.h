#pragma once

#include <diffquant/methods/pepa/Options.h>
#include <diffquant/methods/pepa/SampleModel.h>

#include <memory>

namespace DiffQuant::Pepa
{
  struct SlopeTests;

  /// The peptides that the tests may use. The experiment and the design must outlive it.
  struct Peptides
  {
    const Experiment& experiment;
    const Design& design;
    RunOffsets offsets;                                    ///< Zero until the study is normalised.
    FeatureIndex features;                                 ///< Of each group: those that say something about a difference among conditions.
    mutable std::shared_ptr<const SlopeTests> slope_tests; ///< All are made when addContrast meets the first.

    [[nodiscard]] SampleModel model(const Contrast& contrast) const { return {experiment, design, offsets, contrast}; }
    /// The number of `features` of each group.
    [[nodiscard]] std::vector<int> counts() const;
  };

  /// Accounts for the features that no test can use, which depends on their gaps alone.
  [[nodiscard]] Peptides selectPeptides(const Experiment& experiment, const Design& design, bool complete_only, RunLog& log);
}
