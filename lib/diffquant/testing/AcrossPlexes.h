#pragma once
// Contrasts between conditions that share no plex. All samples of a plex have one error in common: that of their reference channel, or
// without one the plex's own effect. More channels do not average it out, so it enters the variance as a term of its own:
//   Var(Σ w y) = σ² Σ w² + τ² Σ over plexes (Σ of its samples' w)².

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/quantify/FeatureIndex.h>
#include <diffquant/quantify/Summary.h>
#include <diffquant/testing/Tester.h>

namespace DiffQuant
{
  struct PlexModel
  {
    Design design;                  ///< Of the tested samples.
    std::vector<int> across_plexes; ///< The contrasts that its block of plexes stands in the way of.
  };

  /// The plexes are a block whatever the contrasts, so that asking for one does not change another. Tells the user how contrasts
  /// across plexes are tested. @throws Error if there are some, and `summary` has erased the differences between plexes.
  [[nodiscard]] PlexModel blockByPlexes(const Design& design, const Contrasts& contrasts, Summary summary, RunLog& log);
  /// Of a PlexModel with contrasts across plexes.
  [[nodiscard]] Design withoutPlexBlock(Design model);

  void describeAcrossPlexes(const Design& model, Paragraph& paragraph);

  /// For each protein, the variance that the noise of the reference channels adds to its ratios, from how features disagree within
  /// a run. It is infinite for a protein table, which cannot show that, and 0 if no contrast is taken across plexes by such ratios.
  [[nodiscard]] std::vector<double> referenceNoiseFor(std::span<const int> across_plexes, Summary summary, const Experiment& experiment,
                                                      const Design& design, const FeatureIndex& proteins);

  /// Fills in the contrasts that the model cannot estimate because its last block is the plexes. `stratum` is of that model, and the
  /// values are not weighted. If plexes can be compared apart from their conditions, τ² is one multiple of σ² for all proteins, found
  /// from that. Otherwise it is the protein's reference noise, and at most σ².
  void estimateAcrossPlexes(const TestInput& input, const Stratum& stratum, LinearFits& fits);
}
