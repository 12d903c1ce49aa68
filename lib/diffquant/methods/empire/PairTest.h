#pragma once

#include <diffquant/methods/empire/Calibration.h>
#include <diffquant/methods/empire/PairNormalizer.h>

namespace DiffQuant::Empire
{
  /// Every stage of the method for one pair of conditions.
  struct PairTest
  {
    Comparison comparison;
    std::vector<double> shifts; ///< For each run, the part of B's offsets that aligns it with A.
    Scores scores;
    std::vector<Variance> inflation; ///< Moderated, for each protein group; empty for the published method.
  };

  /// @throws Error if there are too few replicates, peptides or proteins.
  [[nodiscard]] PairTest testPair(const Experiment& experiment, const Design& design, PerSide<int> conditions, const Options& options,
                                  PairNormalizer& normalizer, RunLog& log);
}
