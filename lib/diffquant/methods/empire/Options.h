#pragma once

#include <diffquant/methods/CommonOptions.h>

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
    std::optional<double> shift; ///< log2; subtracted from the numerator's samples in place of the estimated shift.
    /// The largest condition for which all pairs of samples are used. Beyond it the cost is linear in the number of samples.
    int exact_up_to = 12;
    /// Here min_values is what each peptide needs, and min_features counts the peptide ions that have them.
    CommonOptions common{.min_values = 2};
  };

  /// @throws Error if the method cannot honour an option, the design or a contrast.
  void checkOptions(const Options& options, const Design& design, const Contrasts& contrasts);
}
