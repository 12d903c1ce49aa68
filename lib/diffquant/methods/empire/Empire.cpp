#include <diffquant/base/Error.h>
#include <diffquant/methods/empire/Diagnostics.h>
#include <diffquant/methods/empire/Empire.h>
#include <diffquant/methods/empire/Wording.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/testing/ResultsBuilder.h>

#include <numbers>

namespace DiffQuant::Empire
{
  namespace
  {
    NormalizationPlan planFor(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const FeatureIndex& features,
                              const Options& options, RunLog& log)
    {
      // A given shift is one between the first samples of the two conditions, which only MS-EmpiRe's own normalising knows of.
      const ToolConventions conventions{.auto_is_classic = options.method == Variant::Published || options.shift.has_value()};
      NormalizationPlan plan = planNormalization(experiment, design, contrasts, features, options.common.normalization, conventions, log);
      if (options.shift) plan.assumes_most_unchanged = false;
      return plan;
    }

    std::vector<int> countFeatures(const FeatureIndex& features)
    {
      std::vector<int> counts;
      counts.reserve(features.size());
      for (const std::vector<FeatureRef>& own : features) counts.push_back(length(own));
      return counts;
    }

    /// The published test takes the score's variance to be the number of peptides; the calibrated one multiplies that by `inflation`.
    TestResult testProtein(const ProteinScore& protein, const std::optional<Variance>& inflation)
    {
      if (protein.peptides == 0) return {.issue = Issue::TooFewValues};
      const Variance unit = inflation.value_or(Variance{1, infinite});
      const double deviation = std::sqrt(protein.peptides * unit.value);
      const double statistic = protein.score / deviation;
      const double p = twoSidedP(statistic, unit.df);

      // The shift of all values that would move the score by one standard deviation. A median of smeared values weighs them as
      // Wilcoxon's test does, which is 3/π times as efficient as normal scores. Near the limit the two can disagree on whether there
      // is a change; the test then decides.
      const double median_cost = std::sqrt(std::numbers::pi / 3);
      TestResult test;
      test.setTTest(protein.log2fc, median_cost * deviation / protein.steepness, unit.df);
      const bool agrees = std::isfinite(test.se) && (test.p < 0.05) == (p < 0.05);
      if (!agrees && protein.log2fc != 0)
        test.setTTest(protein.log2fc, std::abs(protein.log2fc) / std::max(1.0, std::abs(statistic)), unit.df);
      test.statistic = statistic;
      test.p = p;
      return test;
    }

    void addScores(const Contrast& contrast, std::span<const ProteinScore> scores, std::span<const Variance> inflation, Variant method,
                   ResultsBuilder& builder)
    {
      ContrastResults& results = builder.addContrast(
          contrast, [&](int g) { return testProtein(scores[g], inflation.empty() ? std::nullopt : std::optional(inflation[g])); });
      for (int g = 0; g < length(scores); ++g) results.tests[g].features = scores[g].peptides;
      results.extra = tabulateScores(scores, inflation, method);
    }

    /// One contrast with too little data must not cost the others their results.
    void testPairs(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options,
                   PairNormalizer& normalizer, ResultsBuilder& builder, RunLog& log)
    {
      std::vector<std::string> failures;
      for (const Contrast& contrast : contrasts)
      {
        try
        {
          const ConditionPair pair = contrast.asPair().value();
          const PairTest test = testPair(experiment, design, {pair.denominator, pair.numerator}, options, normalizer, log);
          explainPair(test, contrast.label, options, normalizer.rule(), log);
          addScores(contrast, test.scores.proteins, test.inflation, options.method, builder);
          builder.addDiagnostic(errors_table, tabulateErrors(test, contrast.label));
          builder.addDiagnostic(shifts_table, tabulateShifts(test, design, contrast.label), Diagnostic::Use::FileOnly);
        }
        catch (const Error& error)
        {
          failures.push_back(fmt::format("'{}' is not tested. {}", contrast.label, error.what()));
          if (failures.size() == contrasts.size()) throw;
          addScores(contrast, std::vector<ProteinScore>(builder.proteins().size()), {}, options.method, builder);
        }
      }
      for (const std::string& failure : failures) log.warn("{}", failure);
    }
  }

  Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options, RunLog& log)
  {
    checkOptions(options, design, contrasts);
    const FeatureIndex features = indexFeatures(experiment);
    const NormalizationPlan plan = planFor(experiment, design, contrasts, features, options, log);
    if (options.method == Variant::Published) warnOfPublishedTest(log);

    PairNormalizer normalizer(experiment, design, plan, options);
    Quantities quantities;
    if (normalizer.rule() == ShiftRule::Study)
    {
      quantities = quantify(experiment, design, features, plan, {}, log);
      normalizer.useStudyOffsets(quantities.normalization.offsets);
    }

    Eligibility eligibility(countMeasuredSamples(experiment, features, design), filterIssues(experiment.catalog), design,
                            options.common.valueFilter());
    eligibility.watchComparedIons(experiment, features, design, options.common.prepare.min_features);
    ResultsBuilder builder(methodName(options.method), listGroups(experiment.catalog, countFeatures(features)), eligibility, log);
    const std::optional<Experiment> detrended = withoutTrend(experiment, design, quantities.normalization);
    testPairs(detrended ? *detrended : experiment, design, contrasts, options, normalizer, builder, log);

    if (normalizer.rule() != ShiftRule::Study)
      quantities = quantifyNormalized(experiment, design, features, plan, normalizer.joinedOffsets(), log);
    Paragraph paragraph = describeAnalysis(options, plan, normalizer.rule(), quantities.normalization);
    return builder.finish(experiment, std::move(quantities), design, std::move(paragraph));
  }
}
