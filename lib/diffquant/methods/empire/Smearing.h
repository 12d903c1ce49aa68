#pragma once

#include <diffquant/methods/empire/Comparison.h>

namespace DiffQuant::Empire
{
  /// Where a protein's fold changes lie once each is smeared by the noise at its peptide's intensity. All are log2.
  struct SmearedChange
  {
    double middle = missing;
    double low = missing; ///< The shortest interval that holds half of them.
    double high = missing;
    std::vector<double> centres; ///< The middle of each peptide's own.

    /// The end of the interval beyond which a peptide's centre overstates the change; missing if it does not.
    [[nodiscard]] double outlierBound(double centre) const;
  };

  /// `scales` has the noise of every peptide of the comparison.
  [[nodiscard]] SmearedChange smearProtein(const Comparison& comparison, std::span<const int> peptides, std::span<const double> scales);
}
