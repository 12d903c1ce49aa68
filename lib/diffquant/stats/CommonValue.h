#pragma once
// The value that most of a set of estimates share, when each has a standard error of its own and many are elsewhere.

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  struct CommonValue
  {
    double value = missing;
    double weight = 0;              ///< Its precision if the peak is sharp, up to a factor that is the same for all sets.
    double share = missing;         ///< Of the estimates that lie within two standard errors of it.
    double typical_error = missing; ///< The median standard error of an estimate.
    double broadening = missing;    ///< The standard deviation of the peak, in typical errors; at least 1.
    double error = missing;         ///< Roughly its own standard error, which grows fast with the broadening.
    /// The highest other peak of the votes, if a valley parts it from this one: where it is, and its height as a share of this one's.
    double rival = missing;
    double rival_height = 0;
  };

  /// The μ that maximises Σ exp(-((b - μ) / h)² / 2), where b is an estimate and h 0.7 times its standard error: each has one vote,
  /// however precise it is. The search starts at the best of 49 quantiles. No value is missing, and all errors are above zero.
  [[nodiscard]] CommonValue findCommonValue(std::span<const double> estimates, std::span<const double> errors);

  /// The peak of the same votes that lies uphill from `start`. It has no rival.
  [[nodiscard]] CommonValue findCommonValueNear(double start, std::span<const double> estimates, std::span<const double> errors);
}
