#include <diffquant/base/Error.h>
#include <diffquant/methods/deqms/Moderation.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/LimmaPriors.h>

#include <algorithm>

namespace DiffQuant
{
  Moderation moderate(const LinearFits& fits, std::span<const double> counts, ProteinTest test, CountCurve curve)
  {
    const std::vector<Variance>& estimates = fits.residuals;
    double total_df = 0;
    for (const Variance& estimate : estimates) total_df += estimate.df;
    if (total_df == 0)
      throw Error(Fault::IncompatibleData,
                  "No protein has a replicate to estimate the variance from. At least one condition needs two samples, and each "
                  "block level and covariate uses up one more.");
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
      moderation.posteriors.push_back({value > moderation.zero ? value : missing, estimates[i].df + moderation.priors[i].df});
    }
    return moderation;
  }

  void testContrast(const LinearFits& fits, const Moderation& moderation, int protein, int contrast, TestResult& result)
  {
    const Variance& posterior = moderation.posteriors[protein];
    result.log2fc = fits.changes(protein, contrast);
    if (isMissing(result.log2fc) || isMissing(posterior.value)) return;
    result.setTTest(result.log2fc, fits.unscaled_sds(protein, contrast) * std::sqrt(posterior.value),
                    std::min(posterior.df, moderation.most_df));
  }

  void testJointly(const LinearFits& fits, const Moderation& moderation, int protein, TestResult& result)
  {
    const Variance& posterior = moderation.posteriors[protein];
    result.statistic = fits.joint_squares[protein] / posterior.value;
    if (isMissing(result.statistic)) return;
    result.df = posterior.df;
    result.p = fTail(result.statistic, fits.joint_rank, posterior.df);
  }

  void testTwoGroups(std::span<const double> numerator, std::span<const double> denominator, bool pooled, TestResult& result)
  {
    const double n1 = countPresent(numerator);
    const double n0 = countPresent(denominator);
    const double v1 = n1 > 1 ? variance(numerator) : 0;
    const double v0 = n0 > 1 ? variance(denominator) : 0;
    result.log2fc = mean(numerator) - mean(denominator);
    if (std::min(n1, n0) < (pooled ? 1 : 2) || n1 + n0 < 3) return;
    const double square = pooled ? ((n1 - 1) * v1 + (n0 - 1) * v0) / (n1 + n0 - 2) * (1 / n1 + 1 / n0) : v1 / n1 + v0 / n0;
    const double df = pooled ? n1 + n0 - 2 : square * square / (std::pow(v1 / n1, 2) / (n1 - 1) + std::pow(v0 / n0, 2) / (n0 - 1));
    const double rounding = 10 * 0x1p-52 * std::max(std::abs(mean(numerator)), std::abs(mean(denominator)));
    if (std::sqrt(square) > std::max(rounding, 1e-12)) result.setTTest(result.log2fc, std::sqrt(square), df);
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
    return logOdds(tests, moderation.priors);
  }
}
