#include <diffquant/base/Error.h>
#include <diffquant/design/JointTests.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/design/RandomSubjects.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/Reml.h>
#include <diffquant/testing/SubjectFits.h>

namespace DiffQuant
{
  namespace
  {
    using Ratios = MixedEquations::Ratios;

    constexpr double least_df = 1 - 1e-6; ///< With fewer, the logarithm of a variance is noise that would spoil any prior.

    TestResult testHypothesis(const RemlFit& fit, const Matrix& hypothesis)
    {
      if (fit.status() == RemlFit::Status::NoResidualDf) return {.issue = Issue::SingleMeasurePerCondition};
      if (fit.status() != RemlFit::Status::Converged) return {.issue = Issue::FitFailed};
      const double f = fit.fStatistic(hypothesis);
      const double df = isMissing(f) ? missing : fit.jointDf(hypothesis);
      if (isMissing(df)) return {.issue = Issue::NotEstimable};
      return {.df = df, .p = fTail(f, hypothesis.rows(), df), .statistic = f};
    }

    class Fitter
    {
    public:
      Fitter(const TestInput& input, const Design& design, std::span<const Factor> factors, const Contrasts& contrasts,
             const Contrasts& joint)
          : abundances_(input.abundances), abundance_weights_(input.weights),
            contrasts_(contrasts), model_{{}, design.modelMatrix(), design.testedColumns(), {}},
            ratios_(abundances_.rows(), length(factors))
      {
        for (const Factor& factor : factors) model_.factors.push_back(factor.category);
        for (const Contrast& contrast : contrasts) weights_.push_back(design.weightsOf(contrast));
        fits_.estimates.assign(contrasts.size(), std::vector<MixedEstimate>(abundances_.rows()));
        for (const Contrast& each : joint)
          fits_.joint.push_back({hypotheses_.emplace_back(hypothesisOf(each, design)).rows(), std::vector<TestResult>(abundances_.rows())});
      }

      /// Leaves the squared standard errors as the variances.
      void fit(int protein)
      {
        const RemlFit fit(dataOf_(protein));
        if (fit.status() == RemlFit::Status::Converged && !fit.isDegenerate())
          for (int j = 0; j < ratios_.columns(); ++j) ratios_(protein, j) = fit.ratios()[j];
        for (int j = 0; j < length(hypotheses_); ++j) fits_.joint[j].tests[protein] = testHypothesis(fit, hypotheses_[j]);
        const double centre = mean(abundances_.row(protein));
        for (int k = 0; k < length(contrasts_); ++k)
        {
          const LinearEstimate found = fit.estimate(weights_[k]);
          MixedEstimate& estimate = fits_.estimates[k][protein];
          estimate.change = found.value + contrasts_[k].sumOfWeights() * centre;
          const Variance unbounded = found.df > 0 ? fit.unboundedVariance(weights_[k]) : Variance();
          if (!(unbounded.df >= least_df)) continue;
          estimate.variance = unbounded;
          estimate.as_fitted = {found.unscaled_variance * fit.residualVariance(), found.df};
        }
      }

      [[nodiscard]] Ratios typicalRatios() const
      {
        Ratios typical{};
        for (int j = 0; j < ratios_.columns(); ++j) typical[j] = std::fmax(0, median(ratios_.column(j)));
        return typical;
      }

      /// Takes the protein's own pattern of gaps out of its variances, so that they compare with those of other proteins.
      void rescale(int protein, const Ratios& typical)
      {
        const RemlFit fit(dataOf_(protein), typical);
        for (int k = 0; k < length(contrasts_); ++k)
        {
          const double unscaled = fit.estimate(weights_[k]).unscaled_variance;
          MixedEstimate& estimate = fits_.estimates[k][protein];
          estimate.unscaled_sd = std::sqrt(unscaled);
          estimate.variance.value /= unscaled;
          estimate.as_fitted.value /= unscaled;
        }
      }

      SubjectFits finish(const Ratios& typical)
      {
        fits_.typical_share = typical[0] / (1 + typical[0] + typical[1] + typical[2]);
        return std::move(fits_);
      }

    private:
      [[nodiscard]] MixedModelData dataOf_(int protein) const
      {
        const std::span<const double> y = abundances_.row(protein);
        const std::vector<int> rows = indicesWhere(length(y), [&](int s) { return !isMissing(y[s]); });
        MixedModelData data = observedRows(y, rows, model_);
        if (abundance_weights_.rows() > 0) data.weights = pick(abundance_weights_.row(protein), rows);
        return data;
      }

      const Matrix& abundances_;
      const Matrix& abundance_weights_;
      const Contrasts& contrasts_;
      MixedModelData model_;
      std::vector<Matrix> hypotheses_;
      std::vector<std::vector<double>> weights_;
      Matrix ratios_; ///< Proteins by factors; missing where the values cannot tell the variances apart.
      SubjectFits fits_;
    };

    /// `factors` are the random intercepts, the subject's first.
    SubjectFits fitFactors(const TestInput& input, const Design& design, std::span<const Factor> factors, const Contrasts& contrasts,
                           const Contrasts& joint, const RunLog& log)
    {
      Fitter fitter(input, design, factors, contrasts, joint);
      log.forEach("Fitting", input.abundances.rows(), [&](int protein) { fitter.fit(protein); });
      const Ratios typical = fitter.typicalRatios();
      parallelFor(input.abundances.rows(), [&](int protein) { fitter.rescale(protein, typical); });
      return fitter.finish(typical);
    }

    SubjectFits fitAcrossPlexes(const TestInput& input, Design model, const Contrasts& contrasts, const RunLog& log)
    {
      Factor plexes = std::move(model.blocks.back());
      model.blocks.pop_back();
      if (!hasReplicatePlexes(model))
        throw Error(
            Fault::IncompatibleData,
            "{} cannot be tested with random subjects: each side has a plex of its own, and one plex cannot show how much plexes vary. "
            "Choose -contrasts within plexes, or compare the subjects' means by naming the groups alone in -condition.",
            quoteLabels(contrasts, indices(length(contrasts))));
      std::vector<Factor> factors = randomFactors(model);
      factors.push_back(std::move(plexes));
      return fitFactors(input, model, factors, contrasts, {}, log);
    }
  }

  SubjectFits fitRandomSubjects(const TestInput& input, RunLog& log)
  {
    const Design& model = input.model;
    const std::vector<int>& across = input.across_plexes;
    const std::vector<Factor> factors = randomFactors(model);
    SubjectFits fits = fitFactors(input, model, factors, input.contrasts, input.joint, log);
    if (!factors.empty())
      log.info("The random effect of {} makes up {:.0f} % of a typical protein's variance.", factors.front().name,
               100 * fits.typical_share);
    if (across.empty()) return fits;
    SubjectFits linked = fitAcrossPlexes(input, model, pick(input.contrasts, across), log);
    for (int i = 0; i < length(across); ++i) fits.estimates[across[i]] = std::move(linked.estimates[i]);
    return fits;
  }
}
