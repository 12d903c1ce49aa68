#pragma once
// Contrasts between conditions that share no plex. All samples of a plex have one error in common: that of their reference channel, or
// without one the plex's own effect. More channels do not average it out, so it enters the variance as a term of its own:
//   Var(Σ w y) = σ² Σ w² + τ² Σ over plexes (Σ of its samples' w)².

#include <diffquant/methods/deqms/Moderation.h>
#include <diffquant/quantify/FeatureIndex.h>

namespace DiffQuant::Deqms
{
  /// For each protein, the variance that the noise of the reference channels adds to its ratios, from how features disagree within
  /// a run. It is infinite for a protein table, which cannot show that.
  [[nodiscard]] std::vector<double> measureReferenceNoise(const Experiment& experiment, const Design& design, const FeatureIndex& proteins);

  /// Fills in the changes and standard deviations of the contrasts `across`, which `model` cannot estimate because its last block is
  /// the plexes. If plexes can be compared apart from their conditions, τ² is one multiple of σ² for all proteins, found from that.
  /// Otherwise it is the protein's `reference_noise`, and at most σ².
  void estimateAcrossPlexes(const Matrix& levels, const Design& model, const Contrasts& contrasts, std::span<const int> across,
                            std::span<const double> reference_noise, const Moderation& moderation, LinearFits& fits);
}
