#pragma once
// The abundances on one scale and without gaps, so that those of a set's members can be averaged. The conditions play no part in it.

#include <diffquant/testing/VisitMeans.h>

namespace DiffQuant
{
  struct ScaledAbundances
  {
    Matrix values; ///< Each protein in its standard deviations, less the mean of all proteins in the sample.
    Matrix
        depth_shifts; ///< What was subtracted from them to allow for the samples' depths; zero where no protein of like intensity has gaps.
  };

  /// A gap counts as a low value, or else as the protein's mean. Depth is allowed for if there are `intensities`, one per protein.
  /// See docs/derivations.md.
  [[nodiscard]] ScaledAbundances scaleAbundances(const VisitMeans& study, std::span<const double> intensities, bool gaps_are_low);
}
