#include <diffquant/base/Error.h>
#include <diffquant/methods/deqms/Moderation.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/LimmaPriors.h>
#include <diffquant/stats/PriorFit.h>
#include <diffquant/testing/Eligibility.h>

#include <algorithm>

namespace DiffQuant::Deqms
{
  namespace
  {
    /// The squared standard error of a difference of two means, with its degrees of freedom. `a` and `b` hold each group's variance.
    Variance pooledError(const Variance& a, const Variance& b)
    {
      const double df = a.df + b.df;
      return {(a.df * a.value + b.df * b.value) / df * (1 / (a.df + 1) + 1 / (b.df + 1)), df};
    }

    /// The same without pooling; the degrees of freedom are Satterthwaite's.
    Variance welchError(const Variance& a, const Variance& b)
    {
      const double from_a = a.value / (a.df + 1);
      const double from_b = b.value / (b.df + 1);
      const double square = from_a + from_b;
      return {square, square * square / (from_a * from_a / a.df + from_b * from_b / b.df)};
    }

    Variance varianceOfGroup(std::span<const double> values)
    {
      const double df = countPresent(values) - 1;
      return {df > 0 ? variance(values) : 0, df};
    }
  }

  bool comparesTwoGroups(ProteinTest test)
  {
    return test == ProteinTest::Student || test == ProteinTest::Welch;
  }

  bool usesLimmaPrior(ProteinTest test)
  {
    return test == ProteinTest::Limma || test == ProteinTest::LimmaTrend || test == ProteinTest::LimmaRobust;
  }

  Moderation moderate(const std::vector<Variance>& estimates, std::span<const double> means, std::span<const double> counts,
                      ProteinTest test, CountCurve curve)
  {
    double total_df = 0;
    for (const Variance& estimate : estimates) total_df += estimate.df;
    if (test != ProteinTest::None) requireReplicates(estimates);
    if (test == ProteinTest::LimmaRobust && medianVariance(estimates) == 0)
      throw Error(Fault::IncompatibleData, "Most proteins have exactly the same value in all replicates, so limma_robust has nothing to go "
                                           "by. Check that the replicates are not copies.");
    Moderation moderation{{estimates, std::vector<Variance>(estimates.size())}};
    Stratum& stratum = moderation.stratum;
    switch (test)
    {
    case ProteinTest::Deqms:
      moderation.count_prior = fitCountPrior(estimates, counts, curve);
      stratum.priors = moderation.count_prior.priors;
      break;
    case ProteinTest::Limma: std::ranges::fill(stratum.priors, fitConstantPrior(estimates)); break;
    case ProteinTest::LimmaTrend: stratum.priors = fitTrendPrior(estimates, means); break;
    case ProteinTest::LimmaRobust: stratum.priors = fitRobustPrior(estimates); break;
    default: break;
    }
    if (test != ProteinTest::Deqms) stratum.most_df = total_df;
    stratum.zero = zeroVariance(estimates);
    return moderation;
  }

  TestResult testTwoGroups(std::span<const double> numerator, std::span<const double> denominator, bool pooled)
  {
    const Variance above = varianceOfGroup(numerator);
    const Variance below = varianceOfGroup(denominator);
    const double change = mean(numerator) - mean(denominator);
    if (above.df + below.df < 1) return {.log2fc = change, .issue = Issue::SingleMeasurePerCondition};
    if (!pooled && std::min(above.df, below.df) < 1) return {.log2fc = change, .issue = Issue::TooFewValues};

    const Variance error = pooled ? pooledError(above, below) : welchError(above, below);
    const double rounding = 10 * 0x1p-52 * std::max(std::abs(mean(numerator)), std::abs(mean(denominator))); // as in R's t.test
    TestResult result{.log2fc = change};
    if (std::sqrt(error.value) > std::max(rounding, 1e-12)) result.setTTest(change, std::sqrt(error.value), error.df);
    return result;
  }

  std::vector<double> logOdds(const LinearFits& fits, const Stratum& stratum, int contrast)
  {
    std::vector<ModeratedT> tests;
    for (int i = 0; i < fits.changes.rows(); ++i)
    {
      const Variance posterior = stratum.posterior(i);
      const double unscaled = fits.unscaled_sds(i, contrast);
      tests.push_back(
          {fits.changes(i, contrast) / (unscaled * std::sqrt(posterior.value)), std::min(posterior.df, stratum.most_df), unscaled});
    }
    return DiffQuant::logOdds(tests, stratum.priors);
  }
}
