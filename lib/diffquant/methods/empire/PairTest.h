#pragma once

#include <diffquant/methods/empire/Calibration.h>

namespace DiffQuant::Empire
{
  /// Every stage of the method for one pair of conditions.
  struct PairTest
  {
    Comparison comparison;
    std::vector<double> shifts; ///< For each run, the part of B's offsets that levels it with A.
    Scores scores;
    std::vector<Variance> inflation; ///< Moderated, for each protein group; empty for the published method.
  };

  /// `constant` tells which protein groups may serve for the shift between the conditions.
  /// @throws Error if there are too few replicates, peptides or proteins.
  [[nodiscard]] PairTest testPair(const Experiment& experiment, const Design& design, PerSide<int> conditions, const Options& options,
                                  const std::vector<bool>& constant, RunLog& log);

  /// How the options find the shift between the conditions, in words.
  [[nodiscard]] std::string describeShift(const Options& options);
}
