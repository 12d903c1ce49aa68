#pragma once

#include <diffquant/methods/CommonOptions.h>

namespace DiffQuant::Pepa
{
  enum class Variant
  {
    Joint,         ///< Every protein has its own change, and the variance comes from its scatter across samples.
    MapReweighted, ///< Map, scaled back to the chi-squared distribution.
    Map,           ///< Ml with a fudge factor added to the variances.
    Ml             ///< The likelihood ratio for one change common to a protein's peptides.
  };

  enum class Components
  {
    Local, ///< Proteins that are linked by shared peptides have a variance in common.
    Global ///< All proteins have. For Variant::Ml only.
  };

  struct Options
  {
    Variant method = Variant::Joint;
    Components components = Components::Local;
    bool complete_only = false; ///< Use only peptides without missing values, as the R package does.
    bool overall = false;       ///< Add the test of any difference among the conditions.
    /// Here min_features counts shared peptides too, and min_values the samples in which any of a protein's peptides has a value.
    CommonOptions common;
  };

  /// @throws Error if they contradict each other.
  void checkOptions(const Options& options);
}
