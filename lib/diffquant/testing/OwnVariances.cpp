#include <diffquant/design/Subjects.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/RegressionPrior.h>
#include <diffquant/testing/OwnVariances.h>
#include <diffquant/testing/VarianceSurvey.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// Fills in one protein's own variance, and the predictors of its prior.
    class Refitter
    {
    public:
      Refitter(const Tester& pooled, int contrast, const ContrastSurvey& survey)
          : pooled_(pooled), input_(pooled.input()), contrast_(contrast), model_(*survey.model),
            weights_(input_.model.weightsOf(input_.contrasts[contrast])),
            predictors_(input_.abundances.rows(), 3, 1), own_{.changes = pooled.fits().changes.column(contrast),
                                                              .unscaled_sds = pooled.fits().unscaled_sds.column(contrast),
                                                              .stratum = {std::vector<Variance>(input_.abundances.rows())},
                                                              .factors = survey.groupFactors(length(input_.model.conditions))}
      {}

      void refit(int fit)
      {
        const std::span<const double> weights = input_.weights.rows() > 0 ? input_.weights.row(fit) : std::span<const double>();
        const SandwichEstimate found = SandwichFit(model_, input_.abundances.row(fit), weights).estimate(weights_);
        const Stratum& stratum = pooled_.stratumOf(contrast_);
        const Variance& prior = stratum.priors[fit];
        predictors_(fit, 1) = std::log(posteriorVariance(found.rest(own_.factors), prior));
        predictors_(fit, 2) = std::log(prior.value);
        if (found.parts.empty()) return;

        own_.stratum.residuals[fit] = found.own(own_.factors);
        if (input_.model.random_subjects)
        {
          own_.changes[fit] = found.change;
          own_.unscaled_sds[fit] = std::sqrt(found.unscaledVariance(own_.factors));
          return;
        }
        // The method's own fit stands, with whatever it has made of the gaps or the plexes.
        own_.unscaled_sds[fit] *= std::sqrt(found.unscaledVariance(own_.factors) / found.unscaledVariance());
        if (found.pooled.value > 0) own_.stratum.residuals[fit].value *= std::max(1.0, stratum.residuals[fit].value / found.pooled.value);
      }

      OwnVariance finish()
      {
        const Stratum& pooled = pooled_.stratumOf(contrast_);
        Stratum& stratum = own_.stratum;
        stratum.zero = pooled.zero;
        const std::vector<int> known =
            indicesWhere(predictors_.rows(), [&](int fit) { return std::isfinite(predictors_(fit, 1) + predictors_(fit, 2)); });
        const std::vector<Variance> priors = fitRegressionPrior(pick(stratum.residuals, known), predictors_.selectRows(known));
        stratum.priors.resize(predictors_.rows());
        for (int i = 0; i < length(known); ++i)
        {
          // It cannot be known better than the pooled variance is.
          const int fit = known[i];
          const double most_df = std::max(pooled.priors[fit].df, pooled.posterior(fit).df - stratum.residuals[fit].df);
          stratum.priors[fit] = {priors[i].value, std::min(priors[i].df, most_df)};
        }
        return std::move(own_);
      }

    private:
      const Tester& pooled_;
      const TestInput& input_;
      int contrast_;
      const ClusteredModel& model_;
      std::vector<double> weights_;
      Matrix predictors_; ///< 1, and the logarithms of the protein's moderated variance in its other residuals and of its prior.
      OwnVariance own_;
    };
  }

  std::map<int, OwnVariance> findOwnVariances(const Tester& pooled, RunLog& log)
  {
    const TestInput& input = pooled.input();
    const Design& model = input.model;
    const VarianceSurvey surveyor(model, model.random_subjects || Subjects(model).arePaired(), input.abundances, input.weights);
    std::map<int, OwnVariance> found;
    for (int k = 0; k < length(input.contrasts); ++k)
    {
      const ContrastSurvey survey = surveyor.examine(input.contrasts[k]);
      const auto as_fitted = [&](int fit) {
        const Variance& residual = pooled.stratumOf(k).residuals[fit];
        return Variance{residual.value * std::pow(pooled.fits().unscaled_sds(fit, k), 2), residual.df};
      };
      const VarianceRatio ratio = model.random_subjects ? survey.to(as_fitted) : survey.toPooled();
      // Across plexes the sandwich sees only the part of the variance that lies within them, so it may add but not take away.
      const bool across = std::ranges::count(input.across_plexes, k) > 0;
      const bool larger = model.random_subjects ? survey.isUnderstatedBy(as_fitted, true) : ratio.isHigh();
      if (!larger && (across || !ratio.isLow())) continue;
      if (across && model.random_subjects)
      {
        log.warn("The p-values of '{}' may be too small: {}. -variances auto cannot allow for that across plexes with random subjects. "
                 "Leave the samples that it does not compare out of the design.",
                 input.contrasts[k].label, survey.describeCause(model, input.contrasts[k]));
        continue;
      }

      Refitter refitter(pooled, k, survey);
      parallelFor(input.abundances.rows(), [&](int fit) { refitter.refit(fit); });
      (found[k] = refitter.finish()).larger = larger;
      const std::string cause = larger ? ": " + survey.describeCause(model, input.contrasts[k]) : "";
      const std::string size = isMissing(ratio.value) ? "" : fmt::format(", which is {:.2g} times the pooled one", ratio.value);
      log.info("Variances: '{}' is tested with a variance of its own{}{}.", input.contrasts[k].label, size, cause);
    }
    if (found.size() < input.contrasts.size())
      log.info("Variances: {} one variance, pooled over all conditions.",
               found.empty() ? "no condition clearly scatters more than another, so the tests use" : "the other comparisons use");
    return found;
  }
}
