#pragma once

#include <diffquant/methods/empire/PairTest.h>
#include <diffquant/model/Table.h>

namespace DiffQuant::Empire
{
  /// One row per window: contrast, window, log2_intensity, peptides, sigma, q2.5, q16, q50, q84, q97.5.
  [[nodiscard]] Table tabulateErrors(const PairTest& test, const std::string& contrast);

  /// One row per sample and run, with the log2 amounts subtracted: contrast, run, sample, condition, within, between.
  [[nodiscard]] Table tabulateShifts(const PairTest& test, const Design& design, const std::string& contrast);
}
