#pragma once
// limma's variance priors beyond the constant one, and its log odds. Each returns one value per protein.

#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant
{
  /// The prior variance follows a natural cubic spline in the mean log2 abundance (Law et al. 2014, Genome Biol 15:R29).
  [[nodiscard]] std::vector<Variance> fitTrendPrior(std::span<const Variance> estimates, std::span<const double> abundances);

  /// Outlying variances do not shape the prior, and get fewer prior degrees of freedom (Phipson et al. 2016, Ann Appl Stat 10:946).
  /// The median variance must be above zero.
  [[nodiscard]] std::vector<Variance> fitRobustPrior(std::span<const Variance> estimates);

  struct ModeratedT
  {
    double t = missing;
    double df = missing;
    double unscaled_sd = missing; ///< Of the estimate, in units of the residual standard deviation.
  };

  /// limma's B: the log odds that a protein changed, if 1 % of them do (Smyth 2004).
  [[nodiscard]] std::vector<double> logOdds(std::span<const ModeratedT> tests, std::span<const Variance> priors);
}
