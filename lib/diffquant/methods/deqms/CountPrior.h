#pragma once

#include <diffquant/stats/Loess.h>
#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant::Deqms
{
  /// How ln variance is fitted to log2 count.
  enum class CountCurve
  {
    Loess,  ///< Interpolated between vertices, as in R.
    Direct, ///< The same local regression at every count.
    Nls,    ///< variance = a + b / count.
    Spline
  };

  struct CountPrior
  {
    std::vector<double> log_fitted; ///< Per protein; missing, like its prior, if it has no degrees of freedom.
    std::vector<Variance> priors;
    double excess = missing; ///< How much more the ln variances scatter around the curve than sampling explains.
    double df = missing;
    bool fallback = false;          ///< The curve could not be fitted; the means of pools of like counts stand in.
    std::vector<LocalFit> vertices; ///< Of CountCurve::Loess.
  };

  /// Variances up to this are zero but for rounding.
  [[nodiscard]] double zeroVariance(std::span<const Variance> estimates);

  /// The variance expected of each protein from its number of peptides or spectra (Zhu et al. 2020, Mol Cell Proteomics 19:1047).
  /// A protein with zero variance does not shape the curve, but gets a prior. @throws Error if none has a positive variance.
  [[nodiscard]] CountPrior fitCountPrior(std::span<const Variance> estimates, std::span<const double> counts, CountCurve curve);
}
