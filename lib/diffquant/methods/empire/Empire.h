#pragma once
// MS-EmpiRe (Ammar et al. 2019, Mol Cell Proteomics 18:1880), and our calibration of it (docs/derivations.md).

#include <diffquant/methods/Method.h>
#include <diffquant/methods/empire/Options.h>

#include <memory>

namespace DiffQuant::Empire
{
  // The diagnostic tables, with one part per contrast.
  inline constexpr const char* errors_table = "error_distributions"; ///< A row per window.
  inline constexpr const char* shifts_table = "shifts";              ///< A row per sample and run.

  /// Anew for each pair of conditions:
  /// 1. takes the study's normalisation, or as published normalises the pair's replicates and then its conditions;
  /// 2. learns the noise of a fold change from replicates, in windows of intensity;
  /// 3. scores each peptide against it, and tames outlying values and outlying peptides;
  /// 4. adds up the scores of a protein, and if calibrated, divides by how much its peptides move together.
  ///
  /// @throws Error for protein-level input, several plexes, blocks, covariates or a contrast that is no pair, and if no contrast has
  /// enough data. One that alone has too little gets a warning and untested rows.
  [[nodiscard]] Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options,
                                RunLog& log);

  [[nodiscard]] std::unique_ptr<Method> makeTool();
}
