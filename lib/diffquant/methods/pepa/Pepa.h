#pragma once

#include <diffquant/methods/pepa/Options.h>
#include <diffquant/model/Experiment.h>
#include <diffquant/model/Results.h>

namespace DiffQuant::Pepa
{
  /// Tests proteins on all their peptides, shared ones included. The experiment must be grouped by Grouping::Parents.
  ///
  /// The published methods give one row per protein. The joint one gives one per unit: a protein, or proteins that the peptides
  /// cannot tell apart. Units rest on the peptides that compare any two conditions, so they are the same in every contrast.
  ///
  /// Diagnostics: `components` and `shared_peptides`; and with one part per contrast, `priors` and, if joint, `noise_trend`.
  /// @throws Error for protein-level input, and for Components::Global with another method than Ml.
  [[nodiscard]] Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options,
                                RunLog& log);
}
