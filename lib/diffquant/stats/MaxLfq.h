#pragma once
// From the log2 values of one protein, features by samples, to its abundance in each sample; missing where it has no value.

#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  struct LinkedAbundances
  {
    std::vector<double> abundances;
    int sets = 0; ///< Of samples linked by common features. Abundances in different sets rest on different features.
  };

  /// MaxLFQ (Cox et al. 2014, Mol Cell Proteomics 13:2513): the abundances that best fit the median log ratios of all pairs of samples,
  /// with the mean of the values themselves. As in the R package iq, one common feature makes a ratio.
  [[nodiscard]] LinkedAbundances maxLfq(const Matrix& features);
}
