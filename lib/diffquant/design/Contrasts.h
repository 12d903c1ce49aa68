#pragma once

#include <diffquant/model/Design.h>

namespace DiffQuant
{
  struct ContrastOptions
  {
    std::vector<std::string> texts; ///< As parseContrast reads them.
    std::string control;
    std::string within; ///< See pairsWithin.

    friend bool operator==(const ContrastOptions&, const ContrastOptions&) = default;
  };

  /// Labelled "B vs A".
  [[nodiscard]] Contrast contrastOfPair(ConditionPair pair, const std::vector<std::string>& conditions);

  /// Labelled with the name of its column.
  [[nodiscard]] Contrast contrastOfSlope(const Design& design, int slope);

  /// Reads `B vs A`, `B vs rest`, `B - A` or `name = (B + C)/2 - A`. Conditions are any text: the longest known name matches first.
  /// @throws Error if the text is no weighted sum of conditions, or the weights do not sum to zero and these are no `ratios`.
  [[nodiscard]] Contrast parseContrast(const std::string& text, const std::vector<std::string>& conditions, bool ratios = false);

  /// The contrasts written in `texts`; or every condition against `control`; or, given neither, every later one against every earlier.
  [[nodiscard]] Contrasts chooseContrasts(const std::vector<std::string>& conditions, const std::vector<std::string>& texts = {},
                                          const std::string& control = "");

  /// The same, followed by the design's slopes, which need no second condition, and their differences if each condition has
  /// its own. Ratios are by default tested condition by condition.
  [[nodiscard]] Contrasts contrastsOf(const Design& design, const ContrastOptions& options);
}
