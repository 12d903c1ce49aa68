#pragma once
// -hidden_factors: variation that no design lists, such as haemolysis or a change of column, is found in the residuals of all
// proteins and joins the model as covariates.

#include <diffquant/methods/Method.h>

namespace DiffQuant
{
  struct HiddenFactorOptions
  {
    std::optional<int> count = 0; ///< None for as many as the data show.

    [[nodiscard]] bool wanted() const { return count != 0; }
  };

  [[nodiscard]] Option bindHiddenFactors(HiddenFactorOptions& options);

  /// Analyses twice: first to find the factors, and then with them. It is `plain` itself if none are wanted.
  /// The analyser throws Error if the study cannot carry a number of factors that the user has named.
  [[nodiscard]] Analyser withHiddenFactors(Analyser plain, const HiddenFactorOptions& options);
}
