#pragma once
// Peptides of similar intensity share one ErrorDistribution.

#include <diffquant/methods/empire/Comparison.h>

namespace DiffQuant::Empire
{
  /// With fewer, a window would not advance by a whole peptide.
  inline constexpr int least_peptides = 80;

  struct Window
  {
    int first = 0; ///< Its errors come from the ranks first to end - 1.
    int end = 0;
    std::vector<int> members; ///< The peptides that are judged by it.
  };

  struct Windows
  {
    std::vector<PerSide<double>> abundances; ///< For each peptide, log2 of its mean linear intensities.
    std::vector<int> ranking;                ///< The peptides by the lower of these.
    std::vector<int> window_of;              ///< For each peptide.
    std::vector<Window> windows;
  };

  /// Needs `least_peptides`.
  [[nodiscard]] Windows layWindows(const Comparison& comparison);
}
