#include <diffquant/base/Error.h>
#include <diffquant/design/Confounding.h>
#include <diffquant/design/JointTests.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/design/RandomSubjects.h>
#include <diffquant/design/ResolveDesign.h>
#include <diffquant/methods/deqms/Deqms.h>
#include <diffquant/methods/deqms/Rows.h>
#include <diffquant/methods/deqms/Wording.h>
#include <diffquant/testing/AcrossPlexes.h>
#include <diffquant/testing/ResultsBuilder.h>

#include <algorithm>

namespace DiffQuant::Deqms
{
  namespace
  {
    Summary settleSummary(const Experiment& experiment, const Design& design, const Options& options, RunLog& log)
    {
      const Summary summary = options.summary.value_or(chooseSummary(experiment, design));
      if (design.kind.holdsRatios() && options.summary)
        throw Error(Fault::BadOption, "-summary has no use with -ratios: a protein's ratio is the median of its peptides'. Leave it out.");
      const std::vector<int> unreferenced = runsWithoutReference(experiment, design);
      if (summary == Summary::Ratio && experiment.kind.labelling == Labelling::Ratios)
        throw Error(Fault::BadOption,
                    "-summary ratio has no use here: every summary starts from the ratios to the standards. Leave it out.");
      if (summary == Summary::Ratio && !unreferenced.empty())
        throw Error(Fault::BadOption,
                    "-summary ratio needs reference samples, and {} has none. Name their condition with -reference, or use -summary sweep.",
                    !experiment.runs.front().name.empty() ? "the run '" + experiment.runs[unreferenced.front()].name + "'" : "the design");
      if (!experiment.kind.holdsProteins()) log.info("Summary: peptides are combined into abundances by {}.", describeSummary(summary));
      return summary;
    }

    /// DEqMS needs counts. Without them the prior follows the abundance, if the abundances tell of abundance.
    Options settleTest(Options options, const Experiment& experiment, bool of_abundance, RunLog& log)
    {
      const bool counted =
          std::ranges::any_of(experiment.catalog.groups, [](const ProteinGroup& group) { return !isMissing(group.count); });
      if (options.test != ProteinTest::Deqms || !experiment.kind.holdsProteins() || counted) return options;
      if (options.curve != Options().curve) throw Error(Fault::BadOption, "-fit needs counts, and the input has none. Leave it out.");
      options.test = of_abundance ? ProteinTest::LimmaTrend : ProteinTest::Limma;
      log.info("The proteins have no counts of peptides or spectra, so the variances are moderated {}.",
               of_abundance ? "by the intensity instead (limma_trend)" : "towards one common value instead (limma)");
      return options;
    }

    Quantities quantifyProteins(const Experiment& experiment, const Design& design, const Contrasts& contrasts,
                                const FeatureIndex& proteins, Summary summary, const NormalizationOptions& normalization, RunLog& log)
    {
      // DEqMS takes each sample's plain median. Constant proteins are few and may each be missing somewhere, so they go row by row.
      const ToolConventions conventions{
          .on_proteins = true, .median_of_values = normalization.constant_proteins.empty(), .runs = ToolConventions::Runs::ByRowMeans};
      const NormalizationPlan plan = planNormalization(experiment, design, contrasts, proteins, normalization, conventions, log);
      return quantify(experiment, design, proteins, plan, {.summary = {.summary = summary, .skip_unused = true, .relative_polish = true}},
                      log);
    }

    PlexModel chooseModel(const Design& design, const Contrasts& contrasts, ProteinTest test, Summary summary, RunLog& log)
    {
      PlexModel model = blockByPlexes(design, contrasts, summary, log);
      if (!comparesTwoGroups(test) || withPlexBlock(design).blocks.size() == design.blocks.size()) return model;
      log.warn("This test cannot adjust for the plexes; -method anova, limma and deqms do.");
      return {design.select(design.testedSamples())};
    }

    void addContrasts(const Rows& rows, const Contrasts& contrasts, const Quantities& quantities, ResultsBuilder& builder)
    {
      for (int k = 0; k < length(contrasts); ++k)
      {
        ContrastResults& results = builder.addContrast(contrasts[k], [&](int protein) {
          TestResult row = rows.test(protein, k);
          if (quantities.unlinked[protein] != 0) row.addFlag(Flag::UnlinkedSamples);
          if (rows.hasZeroVariance(protein, k)) row.addFlag(Flag::ZeroVariance);
          return row;
        });
        for (int protein = 0; protein < length(results.tests); ++protein)
          if (quantities.unreferenced[protein] > 0) markUnreferenced(results.tests[protein]);
        results.extra = rows.columns(k, results);
      }
    }
  }

  Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& asked, RunLog& log)
  {
    checkOptions(asked, experiment, design, contrasts);
    const Contrasts reported = withJointTests(contrasts, design, asked.overall, asked.interaction);
    const FeatureIndex features = indexFeatures(experiment);
    const Summary summary = settleSummary(experiment, design, asked, log);
    const Options options = settleTest(asked, experiment, measuresAbundance(summary) && !design.kind.holdsRatios(), log);
    Quantities quantities = quantifyProteins(experiment, design, reported, features, summary, options.common.normalization, log);
    const Counts counts = countFeatures(experiment, design, features, options.counts);
    Eligibility eligibility(countMeasuredSamples(quantities.abundances, design), filterIssues(experiment.catalog), design,
                            options.common.valueFilter());
    eligibility.watchComparedIons(experiment, features, design, options.common.prepare.min_features);

    const auto [model, across] = chooseModel(design, contrasts, options.test, summary, log);
    log.info("Model: {}; test: {}.", mixedFormula(model), methodName(options.test));
    FittedProteins fitted(eligibility.proteinsToFit(reported, log), eligibility.proteins());
    refuseConfoundedJointTests(model, reported);
    TestInput input{model, contrasts, jointTestsAmong(reported), quantities.abundances.select(fitted.list(), design.testedSamples()),
                    {},    across};
    input.reference_noise = pick(referenceNoiseFor(across, summary, experiment, design, features), fitted.list());
    input.variances = options.variances;
    const Rows rows(std::move(fitted), std::move(input), counts.for_prior, options, log);
    explainPrior(rows.moderation(), options.test, summary, log);

    ResultsBuilder builder(methodName(options.test), listGroups(experiment.catalog, counts.features), eligibility, log);
    if (options.test == ProteinTest::None) builder.withoutTests();
    addContrasts(rows, reported, quantities, builder);
    if (options.test != ProteinTest::None) builder.addDiagnostic(variance_table, rows.diagnostics());

    Paragraph paragraph = describeAnalysis(model, experiment.kind.level, options, summary, quantities.normalization, rows.moderation());
    rows.tester().describe(paragraph);
    if (!across.empty()) describeAcrossPlexes(model, paragraph);
    return builder.finish(experiment, std::move(quantities), model, design.testedSamples(), std::move(paragraph));
  }
}
