#pragma once

#include <diffquant/methods/deqms/Moderation.h>
#include <diffquant/methods/deqms/ProteinMatrix.h>

namespace DiffQuant
{
  struct DeqmsOptions
  {
    ProteinTest test = ProteinTest::Deqms;
    CountCurve curve = CountCurve::Loess;
    MatrixOptions matrix;
    int min_values = 0; ///< In each condition of a contrast. A protein that passes for none stays out of the priors.
    bool overall = false;
    bool peptide_level = false; ///< The experiment has been through splitIntoPeptides.
  };

  /// Makes each modified sequence a group of its own, named PROTEINS_SEQUENCE. Its charge states and spectra are its features.
  void splitIntoPeptides(Experiment& experiment);

  /// Summarises, normalises, fits a linear model to each protein and tests it against a moderated variance.
  /// Diagnostics: "variance", one row per protein. @throws Error for an option that the test or the data cannot honour.
  [[nodiscard]] Results runDeqms(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const DeqmsOptions& wanted,
                                 RunLog& log);
}
