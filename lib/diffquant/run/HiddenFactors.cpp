#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/run/HiddenFactors.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Factors.h>
#include <diffquant/stats/LatentFactors.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr int least_df = 18; ///< With fewer, the loadings are too unsure for the p-values to hold.
    constexpr int most_factors = 20;
    constexpr int least_proteins = 100;

    /// The tested samples of an analysis, and the proteins that nearly all of them have.
    struct Cohort
    {
      Design design;
      Matrix abundances;
      int df = 0;

      explicit Cohort(const Results& results)
          : design(withPlexBlock(results.design.select(results.design.testedSamples()))), df(residualDf(design))
      {
        constexpr int enough_proteins = 3000;
        const Matrix all = results.abundances.selectColumns(results.design.testedSamples());
        const auto is_complete = [&](int p) { return countPresent(all.row(p)) >= 0.9 * all.columns() && variance(all.row(p)) > 0; };
        abundances = all.selectRows(evenSelection(indicesWhere(all.rows(), is_complete), enough_proteins));
      }

      /// Repeated samples of a subject share its factors, so they bring no degrees of freedom.
      [[nodiscard]] int independentDf() const
      {
        const int subjects = countCategories(Subjects(design).ofSamples(), design.testedSamples());
        return design.random_subjects || design.kind.isIsobaric() ? std::min(df, subjects - 2) : df;
      }
    };

    /// Why no factor can be estimated; empty if some can.
    std::string findObstacle(const Cohort& cohort, const Contrasts& contrasts)
    {
      if (cohort.abundances.rows() < least_proteins)
        return fmt::format("it takes {} proteins that nine in ten samples have, and there are {}", least_proteins,
                           cohort.abundances.rows());
      if (const std::vector<int> across = contrastsAcrossPlexes(cohort.design, contrasts); !across.empty())
        return fmt::format("the conditions of {} share no plex", quoteLabels(contrasts, across));
      return "";
    }

    /// The columns of the model along which a factor's difference matters: each condition but the first, and the slopes.
    std::vector<double> directionOf(const Design& design, int column)
    {
      std::vector<double> weights(design.testedColumns());
      weights[column] = 1;
      if (column < length(design.conditions)) weights.front() = -1;
      return weights;
    }

    struct CohortFits
    {
      Matrix residuals;          ///< Proteins by samples.
      Matrix changes;            ///< The model's tested columns by proteins.
      Matrix unscaled_variances; ///< Likewise.
    };

    CohortFits fitCohort(const Cohort& cohort, const ModelMatrix& x)
    {
      const Matrix& y = cohort.abundances;
      const Matrix by_column(cohort.design.testedColumns(), y.rows());
      CohortFits fits{Matrix(y.rows(), y.columns(), 0), by_column, by_column};
      parallelFor(y.rows(), [&](int p) {
        const std::vector<int> seen = indicesWhere(y.columns(), [&](int s) { return !isMissing(y(p, s)); });
        const LeastSquares model(x, seen);
        const LeastSquares::Fit fit = model.fit(y.row(p));
        for (const int s : seen) fits.residuals(p, s) = y(p, s) - fit.fitted[s];
        for (int column = 1; column < by_column.rows(); ++column)
          if (const auto basis = model.weigh(directionOf(cohort.design, column)))
          {
            fits.changes(column, p) = dot(*basis, fit.effects);
            fits.unscaled_variances(column, p) = dot(*basis, *basis);
          }
      });
      return fits;
    }

    /// Each factor's score in each sample is its score in the residuals, plus what the conditions and slopes add to it.
    LatentFactors findFactors(const Cohort& cohort, std::optional<int> count)
    {
      const ModelMatrix x = cohort.design.modelMatrix();
      const CohortFits fits = fitCohort(cohort, x);
      LatentFactors factors = findLatentFactors(fits.residuals, cohort.df, count, std::min(most_factors, cohort.independentDf() / 4));
      for (int column = 1; column < fits.changes.rows() && factors.scores.rows() > 0; ++column)
      {
        if (countPresent(fits.changes.row(column)) < least_proteins / 2) continue; // not estimable, so no contrast involves it
        const std::vector<double> changes = findFactorChanges(factors, fits.changes.row(column), fits.unscaled_variances.row(column));
        for (int k = 0; k < length(changes); ++k)
          for (int s = 0; s < x.rows(); ++s) factors.scores(k, s) += changes[k] * x.row(s)[column];
      }
      return factors;
    }

    /// The factor's mean in each condition, in standard deviations of its scores.
    std::string describeMeans(const Design& design, std::span<const double> scores)
    {
      constexpr int most_named = 8;
      std::vector<std::string> means;
      for (int c = 0; c < std::min(most_named, length(design.conditions)); ++c)
        means.push_back(fmt::format("{} {:+.2f}", design.conditions[c],
                                    (mean(pick(scores, design.samplesOf(c))) - mean(scores)) / std::sqrt(variance(scores))));
      return join(means, ", ") + (length(design.conditions) > most_named ? ", ..." : "");
    }

    void announceFactors(const Cohort& cohort, const LatentFactors& factors, RunLog& log)
    {
      const Design& design = cohort.design;
      if (factors.shares.empty()) return log.info("Hidden factors: none stands out from the noise.");
      log.info("Hidden factors: {}, from {} proteins. Check that none is the very difference that you are looking for.",
               factors.shares.size(), cohort.abundances.rows());
      for (int k = 0; k < factors.scores.rows(); ++k)
      {
        const std::span<const double> scores = factors.scores.row(k);
        std::string text = fmt::format("hidden{} explains {:.0f} % of the variation between replicates.", k + 1, 100 * factors.shares[k]);
        if (design.conditions.size() > 1) text += fmt::format(" Its mean, in standard deviations: {}.", describeMeans(design, scores));
        for (const Covariate& slope : std::span(design.covariates).first(design.slopes))
          text += fmt::format(" Its correlation with {} is {:+.2f}.", slope.name,
                              fitLine(slope.value, scores).slope * std::sqrt(variance(slope.value) / variance(scores)));
        log.info("{}", text);
      }
    }

    /// Whether the factors are to be estimated. A number that the user has named is honoured if it can be at all.
    bool isFeasible(const Cohort& cohort, const Contrasts& contrasts, std::optional<int> count, RunLog& log)
    {
      const std::string obstacle = findObstacle(cohort, contrasts);
      const int df = cohort.independentDf();
      const std::string few =
          fmt::format("the study has {} degrees of freedom, and it takes {}, or about ten subjects a side", df, least_df);
      if (!count)
      {
        if (!obstacle.empty() || df < least_df) log.info("Hidden factors: none, since {}.", obstacle.empty() ? few : obstacle);
        return obstacle.empty() && df >= least_df;
      }
      if (!obstacle.empty())
        throw Error(Fault::IncompatibleData, "-hidden_factors cannot be estimated: {}. Leave the option out.", obstacle);
      if (*count > df / 2)
        throw Error(Fault::BadOption, "-hidden_factors {} is too many for a study with {} degrees of freedom. Give 'auto', or at most {}.",
                    *count, df, std::max(0, df / 2));
      if (df < least_df) log.warn("With -hidden_factors {} the p-values may be too small: {}. Give 'auto' or 0.", *count, few);
      else if (*count > df / 4)
        log.warn("With -hidden_factors {} the p-values may be too small. Give 'auto', or at most {}.", *count, df / 4);
      return true;
    }

    Design withCovariates(Design design, const Design& scored, const Matrix& scores)
    {
      std::map<std::string_view, int> places;
      for (int s = 0; s < length(scored.samples); ++s) places[scored.samples[s].name] = s;
      for (int k = 0; k < scores.rows(); ++k)
      {
        Covariate factor{fmt::format("hidden{}", k + 1), std::vector<double>(design.samples.size(), missing)};
        for (const int s : design.testedSamples()) factor.value[s] = scores(k, places.at(design.samples[s].name));
        design.covariates.push_back(std::move(factor));
      }
      return design;
    }

    Results analyseWithFactors(const Analyser& plain, std::optional<int> count, const Design& design, const Contrasts& contrasts,
                               RunLog& log)
    {
      RunLog unheard;
      const Cohort cohort(plain(design, contrasts, unheard));
      if (!isFeasible(cohort, contrasts, count, log)) return plain(design, contrasts, log);
      const LatentFactors factors = findFactors(cohort, count);
      announceFactors(cohort, factors, log);

      Results results = plain(withCovariates(design, cohort.design, factors.scores), contrasts, log);
      if (!factors.shares.empty())
        results.description.add(fmt::format(
            "The {} hidden factors of the model were principal components of the residuals of {} proteins; their differences between the "
            "conditions were estimated by robust regression of the fold changes on the loadings.",
            factors.shares.size(), cohort.abundances.rows()));
      return results;
    }
  }

  Option bindHiddenFactors(HiddenFactorOptions& options)
  {
    Option option{.name = "hidden_factors",
                  .placeholder = "<n>",
                  .description = "For cohorts: adjust for this many sources of variation that the design does not list, or for as many as "
                                 "the data show with 'auto'."};
    option.defaults = {options.count ? std::to_string(*options.count) : "auto"};
    option.assign = [&options](const Option::Values& given) {
      const std::string& text = given.front();
      const bool whole = isWholeNumber(text) && text.size() < 4;
      if (!whole && text != "auto")
        throw Error(Fault::BadOption, "-hidden_factors is '{}'. Give a whole number from 0 up, or 'auto'.", text);
      options.count = whole ? std::optional(std::stoi(text)) : std::nullopt;
    };
    return option;
  }

  Analyser withHiddenFactors(Analyser plain, const HiddenFactorOptions& options)
  {
    if (!options.wanted()) return plain;
    return [plain = std::move(plain), count = options.count](const Design& design, const Contrasts& contrasts, RunLog& log) {
      return analyseWithFactors(plain, count, design, contrasts, log);
    };
  }
}
