#pragma once

#include <diffquant/methods/CommonOptions.h>
#include <diffquant/testing/Variances.h>

namespace DiffQuant::Precision
{
  /// The parts of the method that -without can take out.
  struct Ingredients
  {
    bool gaps = true;                      ///< A missing value speaks for a low intensity.
    bool ion_weights = true;               ///< By intensity, and by each ion's own scatter.
    bool robustness = true;                ///< Outlying values weigh less.
    bool abundance_weights = true;         ///< An abundance weighs by how well its ions fix it.
    bool ion_bias = true;                  ///< Ions that disagree on a change widen its error.
    bool sample_weights = true;            ///< A noisy sample weighs less.
    bool absent_conditions = true;         ///< A condition without any value is tested. The input decides this one.
    Variances variances = Variances::Auto; ///< From the option of that name.
  };

  struct Options
  {
    std::vector<std::string> without; ///< Names of Ingredients.
    Variances variances = Variances::Auto;
    bool overall = false; ///< Add the test of any difference among the conditions.
    bool interaction = false;
    CommonOptions common;
  };

  /// `intensities` is false for ratios, whose gaps say nothing, and `ions` for a table of proteins.
  /// @throws Error for a name that is no ingredient's, or that of one which such data do not have.
  [[nodiscard]] Ingredients chooseIngredients(const Options& options, bool intensities, bool ions);
}
