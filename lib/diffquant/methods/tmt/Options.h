#pragma once

#include <diffquant/methods/CommonOptions.h>
#include <diffquant/prepare/Spectra.h>
#include <diffquant/quantify/Summary.h>

namespace DiffQuant::Tmt
{
  struct Options
  {
    Summary summary = Summary::Msstats;
    bool impute = true;         ///< For Summary::Msstats.
    double censor_quantile = 0; ///< See censoringThreshold; 0 for none. Needs imputation.
    bool reference_normalization = true;
    bool moderated = false;
    SpectrumOptions spectra;
    CommonOptions common;

    [[nodiscard]] bool imputes() const { return impute && summary == Summary::Msstats; }
  };

  /// @throws Error if the options contradict each other or are out of range.
  void checkOptions(const Options& options);
}
