#pragma once

#include <diffquant/model/Design.h>

namespace DiffQuant
{
  struct ContrastOptions
  {
    std::vector<std::string> texts; ///< As parseContrast reads them.
    std::string control;

    friend bool operator==(const ContrastOptions&, const ContrastOptions&) = default;
  };

  /// Labelled "B vs A".
  [[nodiscard]] Contrast contrastOfPair(ConditionPair pair, const std::vector<std::string>& conditions);

  /// Reads `B vs A`, `B - A` or `name = (B + C)/2 - A`. Conditions are any text: the longest known name matches first.
  /// @throws Error if the text is no weighted sum of conditions, or the weights do not sum to zero.
  [[nodiscard]] Contrast parseContrast(const std::string& text, const std::vector<std::string>& conditions);

  /// The contrasts written in `texts`; or every condition against `control`; or, given neither, every later one against every earlier.
  [[nodiscard]] Contrasts chooseContrasts(const std::vector<std::string>& conditions, const std::vector<std::string>& texts = {},
                                          const std::string& control = "");
}
