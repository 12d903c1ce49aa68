#pragma once

#include <diffquant/methods/empire/Comparison.h>

#include <map>

namespace DiffQuant::Empire
{
  /// The standard deviation of a peptide's summed Z values. Pairs that share a sample have covariance 1/2.
  [[nodiscard]] double sumDeviation(PerSide<int> counts);

  /// Turns a peptide's evidence, the part of its summed Z that a common shift of all its fold changes explains, into a normal score.
  /// The R package simulates the null with fresh random numbers. Here its normal part is integrated exactly and the rest comes from
  /// fixed draws, so the score depends on the numbers of values alone.
  class EvidenceNull
  {
  public:
    /// Tabulates the numbers of values that occur. Published scores end at 4.265, as the package's 100,000 draws do.
    EvidenceNull(std::span<const Peptide> peptides, Variant method);

    /// Never negative.
    [[nodiscard]] double score(double evidence, PerSide<int> counts) const;

  private:
    [[nodiscard]] PerSide<int> tableKey_(PerSide<int> counts) const;

    bool published_;
    std::map<PerSide<int>, std::vector<double>> tables_;
  };
}
