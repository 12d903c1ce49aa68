#pragma once

#include <diffquant/methods/deqms/CountPrior.h>
#include <diffquant/methods/deqms/LinearFits.h>
#include <diffquant/model/Results.h>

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
    std::vector<Variance> priors;
    std::vector<Variance> posteriors; ///< Missing if the protein cannot be tested; df is that of the estimate plus the prior's.
    double most_df = infinite;        ///< limma's t tests claim no more degrees of freedom than all proteins have together.
    double zero = 0;                  ///< See zeroVariance.
    CountPrior count_prior;           ///< For DEqMS.
  };

  /// @throws Error if no protein has a degree of freedom.
  [[nodiscard]] Moderation moderate(const LinearFits& fits, std::span<const double> counts, ProteinTest test, CountCurve curve);

  /// What the fit can give of estimate, t test and interval.
  [[nodiscard]] TestResult testContrast(const LinearFits& fits, const Moderation& moderation, int protein, int contrast);

  /// The F test of the joint contrasts.
  [[nodiscard]] TestResult testJointly(const LinearFits& fits, const Moderation& moderation, int protein);

  /// The textbook test of two groups, with a pooled variance or Welch's; only the estimate if they are too small or constant.
  [[nodiscard]] TestResult testTwoGroups(std::span<const double> numerator, std::span<const double> denominator, bool pooled);

  /// limma's B for one contrast.
  [[nodiscard]] std::vector<double> logOdds(const LinearFits& fits, const Moderation& moderation, int contrast);
}
