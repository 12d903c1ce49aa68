#pragma once

#include <diffquant/methods/empire/Options.h>
#include <diffquant/model/Experiment.h>
#include <diffquant/model/Results.h>

namespace DiffQuant::Empire
{
  /// MS-EmpiRe (Ammar et al. 2019, Mol Cell Proteomics 18:1880), anew for each pair of conditions:
  /// 1. levels the replicates, then the conditions;
  /// 2. learns the noise of a fold change from replicates, in windows of intensity;
  /// 3. scores each peptide against it, and tames outlying values and outlying peptides;
  /// 4. adds up the scores of a protein, and if calibrated, divides by how much its peptides move together.
  ///
  /// Diagnostics, with one part per contrast: `error_distributions` (a row per window) and `shifts` (a row per sample and run).
  /// @throws Error for protein-level input, several plexes, blocks, covariates or a contrast that is no pair, and if no contrast has
  /// enough data. One that alone has too little gets a warning and untested rows.
  [[nodiscard]] Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options,
                                RunLog& log);
}
