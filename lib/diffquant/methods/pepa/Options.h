#pragma once

#include <diffquant/prepare/Normalization.h>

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
    NormalizationOptions normalization;
    bool complete_only = false; ///< Use only peptides without missing values, as the R package does.
    bool overall = false;       ///< Add the test of any difference among the conditions.
    int min_values = 0;         ///< Samples with a value that a protein needs in each condition of a contrast.
    int min_features = 1;       ///< Distinct peptide ions that a protein needs, shared ones included.
  };
}
