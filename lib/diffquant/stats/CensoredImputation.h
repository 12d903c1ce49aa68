#pragma once

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  /// Fills the gaps of a features-by-channels table of log2 intensities, in which every row and column has a value.
  ///
  /// The model is normal with mean feature + channel, and a gap is left-censored at 0.99 times the least value of its feature. It
  /// receives the fitted mean at the maximum of the likelihood, which may lie above that limit. Where the likelihood has no maximum,
  /// because the values are exactly additive, it receives the exact fit.
  void imputeCensored(Matrix& table);
}
