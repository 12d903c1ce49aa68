#pragma once
// What the reference's second stage starts from.

#include "PlainIons.h"

#include <algorithm>

namespace Plain
{
  /// The contrast is always condition 1 against condition 0.
  struct Study
  {
    Calibration calibration;
    std::vector<Protein> proteins;
    std::vector<Variance> priors; ///< Of the proteins' variances; taken from the product.
    std::vector<int> condition;   ///< By sample.
    MatrixXd x;                   ///< A column for each condition, then any blocks.

    [[nodiscard]] int count() const { return static_cast<int>(proteins.size()); }
    [[nodiscard]] int samples() const { return static_cast<int>(condition.size()); }
    [[nodiscard]] int conditions() const { return std::ranges::max(condition) + 1; }
    [[nodiscard]] int sizeOf(int c) const { return static_cast<int>(std::ranges::count(condition, c)); }
    [[nodiscard]] VectorXd contrast() const { return VectorXd::Unit(x.cols(), 1) - VectorXd::Unit(x.cols(), 0); }

    [[nodiscard]] int valuesIn(const Protein& protein, int c) const
    {
      int values = 0;
      for (int s = 0; s < samples(); ++s) values += condition[s] == c && protein.has(s) ? 1 : 0;
      return values;
    }
  };
}
