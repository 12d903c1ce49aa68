#pragma once
// From the features of one protein in one run to one log2 level per channel.

#include <diffquant/stats/Matrix.h>

namespace DiffQuant::Tmt
{
  enum class Summary
  {
    Msstats, ///< Censored imputation, then a median polish that begins with the channels.
    Polish,  ///< A median polish that begins with the features.
    Median,
    LogSum
  };

  /// What Summary::Msstats keeps of a table: the features with two values or more, and the channels in which these have any.
  struct UsableCells
  {
    std::vector<int> features;
    std::vector<int> channels;
  };

  [[nodiscard]] UsableCells findUsableCells(const Matrix& table);

  /// One level per column of a features-by-channels table; missing for a channel without values. `impute` is for Msstats alone.
  [[nodiscard]] std::vector<double> summarise(Matrix table, Summary summary, bool impute);

  /// The level under which a run's values count as censored: as far below the lower quartile as `quantile` lies above the upper.
  [[nodiscard]] double censoringThreshold(const Matrix& run, double quantile);
}
