#pragma once

#include <diffquant/methods/empire/PairTest.h>
#include <diffquant/model/Table.h>

namespace DiffQuant::Empire
{
  /// The method's own columns of the results: one row per protein. `inflation` is the moderated one, and may be empty.
  [[nodiscard]] Table tabulateScores(std::span<const ProteinScore> proteins, std::span<const Variance> inflation, Variant method);

  /// One row per window: contrast, window, log2_intensity, peptides, sigma, q2.5, q16, q50, q84, q97.5.
  [[nodiscard]] Table tabulateErrors(const PairTest& test, const std::string& contrast);

  /// One row per sample and run, with the log2 amounts subtracted: contrast, run, sample, condition, within, between.
  [[nodiscard]] Table tabulateShifts(const PairTest& test, const Design& design, const std::string& contrast);
}
