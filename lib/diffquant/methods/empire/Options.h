#pragma once

#include <diffquant/prepare/Normalization.h>

#include <optional>

namespace DiffQuant::Empire
{
  enum class Variant
  {
    Calibrated, ///< Measures how far a protein's peptides move together across samples, and allows for it.
    Published   ///< Takes the peptides as independent.
  };

  struct Options
  {
    Variant method = Variant::Calibrated;
    NormalizationOptions normalization;
    std::optional<double> shift; ///< log2; subtracted from the numerator's samples in place of the estimated shift.
    int min_values = 2;          ///< That a peptide needs in each condition.
    int min_features = 1;        ///< Such peptides that a protein needs.
    /// The largest condition for which all pairs of samples are used. Beyond it the cost is linear in the number of samples.
    int exact_up_to = 12;
  };
}
