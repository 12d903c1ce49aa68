#pragma once
// Whether the abundances drift over the order in which the samples were measured.

#include <diffquant/review/SampleSpace.h>

namespace DiffQuant
{
  /// A design column as numbers, missing for samples that are not tested or lack one. None if some cell is no number.
  [[nodiscard]] std::optional<Covariate> readNumbersOfSamples(const Design& design, int column);

  /// The column that a header such as "run order" or "acquisition date" marks. ISO dates become their ranks, and get the unit "rank".
  [[nodiscard]] std::optional<Covariate> findRunOrder(const Design& design);

  struct Drift
  {
    int tested = 0;           ///< Proteins whose slope over the run order the model leaves to be estimated.
    int drifting = 0;         ///< Those with p < 0.01.
    bool modelled = false;    ///< The order is a covariate of the analysis.
    bool in_sequence = false; ///< Each condition was finished before the next began.
  };

  [[nodiscard]] Drift measureDrift(const Design& design, const SampleSpace& space, const Covariate& order);
}
