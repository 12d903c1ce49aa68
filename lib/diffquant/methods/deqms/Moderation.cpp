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

  Moderation moderate(const LinearFits& fits, std::span<const double> counts, ProteinTest test, CountCurve curve)
  {
    const std::vector<Variance>& estimates = fits.residuals;
    double total_df = 0;
    for (const Variance& estimate : estimates) total_df += estimate.df;
    if (test != ProteinTest::None) requireReplicates(estimates);
    if (test == ProteinTest::LimmaRobust && medianVariance(estimates) == 0)
      throw Error(Fault::IncompatibleData, "Most proteins have exactly the same value in all replicates, so limma_robust has nothing to go "
                                           "by. Check that the replicates are not copies.");
    Moderation moderation{std::vector<Variance>(estimates.size())};
    switch (test)
    {
    case ProteinTest::Deqms:
      moderation.count_prior = fitCountPrior(estimates, counts, curve);
      moderation.priors = moderation.count_prior.priors;
      break;
    case ProteinTest::Limma: std::ranges::fill(moderation.priors, fitConstantPrior(estimates)); break;
    case ProteinTest::LimmaTrend: moderation.priors = fitTrendPrior(estimates, fits.means); break;
    case ProteinTest::LimmaRobust: moderation.priors = fitRobustPrior(estimates); break;
    default: break;
    }
    if (test != ProteinTest::Deqms) moderation.most_df = total_df;
    moderation.zero = zeroVariance(estimates);
    for (int i = 0; i < length(estimates); ++i)
    {
      const double value = posteriorVariance(estimates[i], moderation.priors[i]);
      moderation.posteriors.push_back(
          {value > moderation.zero && test != ProteinTest::None ? value : missing, estimates[i].df + moderation.priors[i].df});
    }
    return moderation;
  }

  TestResult testContrast(const LinearFits& fits, const Moderation& moderation, int protein, int contrast)
  {
    const Variance& posterior = moderation.posteriors[protein];
    TestResult result{.log2fc = fits.changes(protein, contrast)};
    if (isMissing(result.log2fc) || isMissing(posterior.value)) return result;
    const double standard_error = fits.unscaled_sds(protein, contrast) * std::sqrt(posterior.value);
    result.setTTest(result.log2fc, standard_error, std::min(posterior.df, moderation.most_df));
    return result;
  }

  TestResult testJointly(const LinearFits& fits, const Moderation& moderation, int protein)
  {
    const Variance& posterior = moderation.posteriors[protein];
    const double f = fits.joint_squares[protein] / posterior.value;
    if (isMissing(f)) return {};
    return {.df = posterior.df, .p = fTail(f, fits.joint_rank, posterior.df), .statistic = f};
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

  std::vector<double> logOdds(const LinearFits& fits, const Moderation& moderation, int contrast)
  {
    std::vector<ModeratedT> tests;
    for (int i = 0; i < fits.changes.rows(); ++i)
    {
      const Variance& posterior = moderation.posteriors[i];
      const double unscaled = fits.unscaled_sds(i, contrast);
      tests.push_back(
          {fits.changes(i, contrast) / (unscaled * std::sqrt(posterior.value)), std::min(posterior.df, moderation.most_df), unscaled});
    }
    return DiffQuant::logOdds(tests, moderation.priors);
  }
}
