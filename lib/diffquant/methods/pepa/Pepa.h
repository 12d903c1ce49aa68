#pragma once
// PEPA (Jacob et al. 2019, Biostatistics 20:632), and our joint variant of it (docs/derivations.md).

#include <diffquant/methods/Method.h>
#include <diffquant/methods/pepa/Options.h>

#include <memory>

namespace DiffQuant::Pepa
{
  // The diagnostic tables. The last two have one part per contrast.
  inline constexpr const char* components_table = "components";
  inline constexpr const char* sharing_table = "shared_peptides";
  inline constexpr const char* priors_table = "priors";
  inline constexpr const char* noise_table = "noise_trend"; ///< Of the joint test.

  /// Tests proteins on all their peptides, shared ones included. The experiment must be grouped by Grouping::Parents.
  ///
  /// The published methods give one row per protein. The joint one gives one per unit: a protein, or proteins that the peptides
  /// cannot tell apart. Units rest on the peptides that compare any two conditions, so they are the same in every contrast.
  ///
  /// @throws Error for protein-level input, and for Components::Global with another method than Ml.
  [[nodiscard]] Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options,
                                RunLog& log);

  [[nodiscard]] std::unique_ptr<Method> makeTool();
}
