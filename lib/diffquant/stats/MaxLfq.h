#pragma once
// From the log2 values of one protein, features by samples, to its level in each sample; missing where it has no value.

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  struct LinkedLevels
  {
    std::vector<double> levels;
    int sets = 0; ///< Of samples linked by common features. Levels in different sets rest on different features.
  };

  /// MaxLFQ (Cox et al. 2014, Mol Cell Proteomics 13:2513): the levels that best fit the median log ratios of all pairs of samples,
  /// with the mean of the values themselves. As in the R package iq, one common feature makes a ratio.
  [[nodiscard]] LinkedLevels maxLfq(const Matrix& features);
}
