#pragma once

#include <diffquant/methods/deqms/CountPrior.h>
#include <diffquant/testing/Tester.h>

namespace DiffQuant::Deqms
{
  enum class ProteinTest
  {
    Deqms,
    Limma,
    LimmaTrend,
    LimmaRobust,
    Anova, ///< The linear model's ordinary t and F.
    Student,
    Welch,
    None ///< Fold changes alone.
  };

  /// Whether the test is one of the two that see nothing but the two groups.
  [[nodiscard]] bool comparesTwoGroups(ProteinTest test);
  [[nodiscard]] bool usesLimmaPrior(ProteinTest test);

  /// The variance that each protein is tested against.
  struct Moderation
  {
    Stratum stratum;
    CountPrior count_prior; ///< For DEqMS.
  };

  /// `means` and `counts` are those of each protein. @throws Error if none has a degree of freedom.
  [[nodiscard]] Moderation moderate(const std::vector<Variance>& estimates, std::span<const double> means, std::span<const double> counts,
                                    ProteinTest test, CountCurve curve);

  /// The textbook test of two groups, with a pooled variance or Welch's; only the estimate if they are too small or constant.
  [[nodiscard]] TestResult testTwoGroups(std::span<const double> numerator, std::span<const double> denominator, bool pooled);

  /// limma's B for one contrast.
  [[nodiscard]] std::vector<double> logOdds(const LinearFits& fits, const Stratum& stratum, int contrast);
}
