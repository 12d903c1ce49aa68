#include <diffquant/base/Error.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/design/ResolveDesign.h>
#include <diffquant/methods/deqms/Model.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    bool isLimma(ProteinTest test)
    {
      return test == ProteinTest::Limma || test == ProteinTest::LimmaTrend || test == ProteinTest::LimmaRobust;
    }

    /// The tests of one protein matrix. Proteins that pass no contrast's filter are left out of the fits, and so of the priors.
    class Tester
    {
    public:
      Tester(const Catalog& catalog, const ProteinMatrix& matrix, const Design& model, const Contrasts& contrasts,
             const DeqmsOptions& options, RunLog& log)
          : catalog_(catalog), matrix_(matrix), model_(model), contrasts_(contrasts), options_(options), log_(log),
            proteins_(matrix.levels.rows()), fit_of_(proteins_, -1)
      {
        std::vector<double> counts;
        for (int i = 0; i < proteins_; ++i)
        {
          if (countPresent(matrix.levels.row(i)) == 0 ||
              std::ranges::none_of(contrasts, [&](const Contrast& contrast) { return hasEnough_(i, contrast); }))
            continue;
          fit_of_[i] = length(fitted_);
          fitted_.push_back(i);
          counts.push_back(matrix.counts[i]);
        }
        if (fitted_.empty())
          throw Error(Fault::IncompatibleData, "No protein has {} values in each condition of a contrast. Lower -min_values.{}",
                      options.min_values, log.describeRemovals());
        const Contrasts joint = options.overall ? chooseContrasts(model.conditions, {}, model.conditions.front()) : Contrasts();
        refuseConfounding(model, joint);
        fits_ = fitProteins(matrix.levels.selectRows(fitted_), model, contrasts, joint, log);
        moderation_ = moderate(fits_, counts, options.test, options.curve);
        describePrior_();
      }

      [[nodiscard]] ContrastResults test(int c) const
      {
        const bool overall = c == length(contrasts_);
        ContrastResults results{overall ? Contrast{overall_label, {}} : contrasts_[c], std::vector<TestResult>(proteins_), variances()};
        log_.forEach("Testing", proteins_, [&](int i) { results.tests[i] = testProtein_(i, c, results.contrast); });
        results.adjust();
        std::vector<double> odds =
            !overall && isLimma(options_.test) ? spread_(logOdds(fits_, moderation_, c)) : std::vector<double>(proteins_, missing);
        for (int i = 0; i < proteins_; ++i)
          if (isMissing(results.tests[i].p)) odds[i] = missing;
        results.extra.add("B", std::move(odds));
        return results;
      }

      [[nodiscard]] Table variances() const
      {
        Table table;
        table.add("count", matrix_.counts);
        table.add("AveExpr", spread_(fits_.means));
        table.add("variance", spread_(fits_.residuals, &Variance::value));
        table.add("variance.df", spread_(fits_.residuals, &Variance::df));
        table.add("prior.variance", spread_(moderation_.priors, &Variance::value));
        table.add("prior.df",
                  spread_(moderation_.priors, [](const Variance& prior) { return isMissing(prior.value) ? missing : prior.df; }));
        table.add("posterior.variance", spread_(moderation_.posteriors, [&](const Variance& posterior) {
                    return comparesTwoGroups(options_.test) ? missing : posterior.value;
                  }));
        return table;
      }

      /// exp of DEqMS's curve; missing for the other tests.
      [[nodiscard]] std::vector<double> curve() const
      {
        return spread_(moderation_.count_prior.log_fitted, [](double value) { return std::exp(value); });
      }

    private:
      /// From one value per fit to one per protein.
      template <typename Value, typename Projection = std::identity>
      [[nodiscard]] std::vector<double> spread_(const std::vector<Value>& values, Projection projection = {}) const
      {
        std::vector<double> all(proteins_, missing);
        for (int f = 0; f < length(values); ++f) all[fitted_[f]] = std::invoke(projection, values[f]);
        return all;
      }

      void describePrior_()
      {
        const CountPrior& prior = moderation_.count_prior;
        if (options_.test == ProteinTest::Deqms) log_.info("Prior: follows the count, with {:g} degrees of freedom.", prior.df);
        if (prior.fallback)
          log_.warn(
              "The counts are too few or too alike for the curve of -fit, so the prior is the mean of the proteins with the same count.");
        if (isLimma(options_.test))
          log_.info("Prior: {:.3g} degrees of freedom.", std::ranges::max(moderation_.priors, {}, &Variance::df).df);
        if (options_.test == ProteinTest::LimmaTrend && matrix_.summary != ProteinSummary::MaxLfq &&
            matrix_.summary != ProteinSummary::Auto)
          log_.warn("limma_trend follows the mean level, which after {} says nothing of abundance. Use -summary maxlfq, or -method deqms.",
                    describeSummary(matrix_.summary));
      }

      /// The overall test, which has no weights, concerns all conditions.
      [[nodiscard]] bool hasEnough_(int protein, const Contrast& contrast) const
      {
        if (options_.min_values == 0) return true;
        std::vector<int> values(model_.conditions.size());
        for (int s = 0; s < length(model_.samples); ++s)
          values[model_.samples[s].condition] += isMissing(matrix_.levels(protein, s)) ? 0 : 1;
        for (int c = 0; c < length(values); ++c)
          if ((contrast.weights.empty() || contrast.weights[c] != 0) && values[c] < options_.min_values) return false;
        return true;
      }

      [[nodiscard]] std::vector<double> side_(int protein, const Contrast& contrast, double weight) const
      {
        std::vector<double> values;
        for (int s = 0; s < length(model_.samples); ++s)
          if (contrast.weights[model_.samples[s].condition] == weight) values.push_back(matrix_.levels(protein, s));
        return values;
      }

      [[nodiscard]] TestResult testProtein_(int protein, int c, const Contrast& contrast) const
      {
        const bool overall = contrast.weights.empty();
        TestResult result{.features = matrix_.features[protein], .issue = catalog_.groups[protein].issue};
        if (overall) result.n_numerator = countPresent(matrix_.levels.row(protein));
        else result.countSides(matrix_.levels.row(protein), model_, contrast);
        if (result.issue == Issue::None && !(overall && result.n_numerator > 0)) result.issue = result.missingSides();
        if (result.issue != Issue::None && matrix_.unreferenced[protein] > 0) // the values may be there, without a reference
        {
          result.issue = Issue::NotEstimable;
          result.addFlag("noReference");
        }
        if (result.issue == Issue::None && !hasEnough_(protein, contrast)) result.issue = Issue::TooFewValues;
        if (result.issue != Issue::None) return result;

        const int fit = fit_of_[protein];
        if (overall) testJointly(fits_, moderation_, fit, result);
        else if (!comparesTwoGroups(options_.test)) testContrast(fits_, moderation_, fit, c, result);
        else testTwoGroups(side_(protein, contrast, 1), side_(protein, contrast, -1), options_.test == ProteinTest::Student, result);
        result.issue = diagnose_(result, fit, overall);
        if (matrix_.unlinked[protein] != 0) result.addFlag("unlinkedSamples");
        if (fits_.residuals[fit].value <= moderation_.zero) result.addFlag("zeroVariance");
        return result;
      }

      [[nodiscard]] Issue diagnose_(const TestResult& result, int fit, bool overall) const
      {
        const bool two_groups = comparesTwoGroups(options_.test);
        if (isMissing(overall ? fits_.joint_squares[fit] : result.log2fc)) return Issue::NotEstimable;
        if (two_groups ? result.n_numerator + result.n_denominator == 2 : fits_.residuals[fit].df == 0)
          return Issue::SingleMeasurePerCondition;
        if (!isMissing(result.p)) return Issue::None;
        return options_.test == ProteinTest::Welch && std::min(result.n_numerator, result.n_denominator) < 2 ? Issue::TooFewValues
                                                                                                             : Issue::FitFailed;
      }

      const Catalog& catalog_;
      const ProteinMatrix& matrix_;
      const Design& model_;
      const Contrasts& contrasts_;
      const DeqmsOptions& options_;
      RunLog& log_;
      int proteins_;
      std::vector<int> fitted_; ///< The protein of each fit.
      std::vector<int> fit_of_;
      LinearFits fits_;
      Moderation moderation_;
    };

    void addPeptideColumns(const Experiment& experiment, Results& results)
    {
      const Catalog& catalog = experiment.catalog;
      std::vector<std::string> peptides(catalog.groups.size());
      for (const RunMatrix& block : experiment.runs)
        for (const Feature& feature : block.features) peptides[feature.group] = catalog.peptides[feature.peptide];
      std::vector<std::string> proteins;
      proteins.reserve(catalog.groups.size());
      for (int g = 0; g < length(catalog.groups); ++g)
        proteins.push_back(results.proteins[g].accessions = catalog.joinAccessions(catalog.groups[g].members));
      for (ContrastResults& contrast : results.contrasts)
      {
        contrast.extra.add("Peptide", peptides);
        contrast.extra.add("Accessions", proteins);
      }
    }
  }

  Results runDeqms(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const DeqmsOptions& wanted, RunLog& log)
  {
    checkDeqmsOptions(experiment, design, contrasts, wanted);
    DeqmsOptions options = wanted;
    options.matrix.normalization.method = chooseNormalization(experiment.catalog, wanted.matrix.normalization, log);
    ProteinMatrix matrix = buildProteinMatrix(experiment, design, options.matrix, log);
    Results results{methodName(options.test), "", listGroups(experiment.catalog),
                    chooseModel(design, contrasts, options.test, matrix.summary, log)};
    results.description = describeDeqms(results.design, options, matrix.summary);
    log.info("Model: {}; test: {}.", results.design.formula(), results.method);

    const Tester tester(experiment.catalog, matrix, results.design, contrasts, options, log);
    for (int c = 0; c < length(contrasts) + (options.overall ? 1 : 0); ++c) results.contrasts.push_back(tester.test(c));
    Table& variances = results.diagnostics["variance"] = tester.variances();
    variances.add("curve", tester.curve());
    if (options.peptide_level) addPeptideColumns(experiment, results);
    for (int g = 0; g < length(results.proteins); ++g) results.proteins[g].features = matrix.features[g];
    results.abundances = std::move(matrix.levels);
    results.offsets = std::move(matrix.offsets);
    return results;
  }
}
