#pragma once

#include <span>

namespace DiffQuant::Pepa
{
  /// One protein's mean squared residuals, in squared log2 units, without and with its change.
  struct MeanSquares
  {
    double null = 0;
    double changed = 0;
    double observations = 0;

    /// The likelihood-ratio statistic after `fudge` is added to both.
    [[nodiscard]] double statistic(double fudge) const;
  };

  /// The constant that makes the spread of the statistic depend least on the variance (after Tusher et al. 2001, PNAS 98:5116), chosen
  /// as PEPA's R package does. With fewer than 500 proteins it is the 5 % quantile of the variances.
  [[nodiscard]] double chooseFudgeFactor(std::span<const MeanSquares> proteins);
}
