#include <diffquant/design/Plexes.h>
#include <diffquant/methods/tmt/Diagnostics.h>
#include <diffquant/methods/tmt/PlanningVariance.h>
#include <diffquant/methods/tmt/Tmt.h>
#include <diffquant/methods/tmt/Wording.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/testing/ResultsBuilder.h>

namespace DiffQuant::Tmt
{
  namespace
  {
    std::vector<int> countIonsOfEach(const Experiment& experiment, const FeatureIndex& proteins)
    {
      std::vector<int> counts(proteins.size());
      parallelFor(length(proteins), [&](int p) { counts[p] = countIons(experiment, proteins[p]); });
      return counts;
    }

    void refuseUnreplicatedPlexes(const Layout& layout, const Contrasts& contrasts, RunLog& log)
    {
      if (hasReplicatePlexes(layout.design())) return;
      refuseContrastsAcrossPlexes(layout.design(), contrasts, "one plex cannot show how much plexes vary", log);
    }

    StudyFits fitProteins(const Quantities& quantities, const Layout& layout, const Contrasts& contrasts, const Eligibility& eligibility,
                          const Options& options, const RunLog& log)
    {
      StudyFits fits{.links = quantities.links,
                     .models = std::vector<ProteinModel>(eligibility.proteins()),
                     .study_has_replicates = !layout.facts(layout.design().testedSamples()).one_subject};
      log.forEach("Fitting models", eligibility.proteins(), [&](int p) {
        const bool wanted = eligibility.conditionsMeasured(p) > (layout.design().slopes > 0 ? 0 : 1) && eligibility.passesAny(p, contrasts);
        fits.models[p] = wanted ? fitProtein(quantities.abundances.row(p), layout, contrasts) : leaveUnfitted(eligibility.measured(p));
      });
      fits.moderation = poolModels(fits.models, options.moderated);
      return fits;
    }

    void addContrasts(const Contrasts& contrasts, const StudyFits& fits, ResultsBuilder& builder)
    {
      std::vector<std::string> models;
      models.reserve(fits.models.size());
      for (const ProteinModel& model : fits.models) models.push_back(model.fitted ? modelName(model.terms) : "");
      for (int k = 0; k < length(contrasts); ++k)
      {
        ContrastResults& results =
            builder.addContrast(contrasts[k], [&](int p) { return testContrast(fits.models[p], k, fits.moderation); });
        results.extra.add("model", models);
        for (int p = 0; p < length(models); ++p)
          for (const Flag flag : fits.flags(p)) results.tests[p].addFlag(flag);
      }
    }

    void addDiagnostics(const StudyFits& fits, const Layout& layout, const Contrasts& contrasts, const Options& options,
                        ResultsBuilder& builder)
    {
      const double variance = planningVariance(fits.models, cancelledTerms(layout, contrasts));
      builder.addDiagnostic(models_table, tabulateModels(fits, builder.proteins()));
      builder.addDiagnostic(sample_size_table, planSampleSize(variance, options.common.planning, options.common.fdr));
      builder.addDiagnostic(unused_table, tabulateUnused(fits, builder.proteins(), layout.design()), Diagnostic::Use::FileOnly);
      builder.addDiagnostic(prior_table, tabulatePrior(fits.moderation), Diagnostic::Use::FileOnly);
    }
  }

  Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options, RunLog& log)
  {
    checkOptions(options);
    Layout layout(design);
    refuseUnreplicatedPlexes(layout, contrasts, log);
    const bool link_runs = options.reference_normalization && canLinkRuns(experiment, design);
    explainDesign(experiment, layout, options, link_runs, log);

    const FeatureIndex features = indexFeatures(experiment);
    const NormalizationPlan plan =
        planNormalization(experiment, design, contrasts, features, options.common.normalization, conventions, log);
    const SummaryOptions summary{.summary = options.summary, .impute = options.impute, .censor_quantile = options.censor_quantile};
    Quantities quantities = quantify(experiment, design, features, plan, {summary, link_runs}, log);
    if (needsSubjectGroups(quantities.abundances, layout)) layout.separateSubjectGroups();
    explainModel(layout, log);

    Eligibility eligibility(countMeasuredSamples(quantities.abundances, design), filterIssues(experiment.catalog), design,
                            options.common.valueFilter());
    eligibility.watchComparedIons(experiment, features, design, options.common.prepare.min_features);
    eligibility.countReplicates(quantities.abundances, design);

    const StudyFits fits = fitProteins(quantities, layout, contrasts, eligibility, options, log);
    explainFits(fits, options, log);

    ResultsBuilder builder(methodName(options), listGroups(experiment.catalog, countIonsOfEach(experiment, features)), eligibility, log);
    addContrasts(contrasts, fits, builder);
    addDiagnostics(fits, layout, contrasts, options, builder);
    Paragraph paragraph = describeAnalysis(layout, options, quantities.normalization, link_runs, fits.moderation);
    return builder.finish(experiment, std::move(quantities), design, std::move(paragraph));
  }
}
