#include <diffquant/design/Confounding.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/design/RandomSubjects.h>
#include <diffquant/methods/precision/CompleteProteins.h>
#include <diffquant/methods/precision/Precision.h>
#include <diffquant/methods/precision/Wording.h>
#include <diffquant/quantify/Counts.h>
#include <diffquant/testing/AcrossPlexes.h>
#include <diffquant/testing/ResultsBuilder.h>

#include <set>

namespace DiffQuant::Precision
{
  namespace
  {
    /// What the abundances of a run are relative to. A table of proteins has its references divided out as features have.
    Summary chooseBase(const Experiment& experiment, const Design& design)
    {
      const bool bridged = design.plexes().categories.size() > 1 && runsWithoutReference(experiment, design).empty();
      return experiment.kind.holdsProteins() && bridged && !design.kind.holdsRatios() ? Summary::Ratio : chooseSummary(experiment, design);
    }

    /// A site may have been measured throughout a condition, and lost these values to the filter.
    bool gapsMayBeFiltered(const Experiment& experiment, RunLog& log)
    {
      if (!experiment.sites || !experiment.sites->in_each_sample || !(experiment.sites->least_probability > 0)) return false;
      log.info("Sites that a condition lacks are not tested, since a gap may be a poorly localised value. -localized_in any tests them.");
      return true;
    }

    double samplesPerSubject(const Design& model)
    {
      std::set<std::string_view> subjects;
      for (const Sample& sample : model.samples) subjects.insert(sample.subject);
      return model.random_subjects ? static_cast<double>(model.samples.size()) / length(subjects) : 1;
    }

    void addContrast(const Rows& rows, const Contrasts& contrasts, int k, const Quantities& quantities, ResultsBuilder& builder)
    {
      ContrastResults& results = builder.addContrast(contrasts[k], [&](int protein) { return rows.test(protein, k); });
      for (int protein = 0; protein < length(results.tests); ++protein)
      {
        // An absence says nothing where no spectrum was taken.
        TestResult& row = results.tests[protein];
        if (row.issue == Issue::NotEstimable && contrasts[k].hasTwoSides() && std::min(row.n_numerator, row.n_denominator) == 0)
          row.issue = Issue::OneConditionMissing;
        if (quantities.unreferenced[protein] > 0) markUnreferenced(row);
      }
      results.extra = rows.columns(k);
    }
  }

  Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options, RunLog& log)
  {
    const bool intensities = experiment.kind.showsIntensity();
    Ingredients ingredients = chooseIngredients(options, intensities, !experiment.kind.holdsProteins());
    ingredients.absent_conditions = ingredients.gaps && !gapsMayBeFiltered(experiment, log);
    const Contrasts reported = options.overall ? withOverall(contrasts) : contrasts;
    const Summary base = chooseBase(experiment, design);
    const auto [model, across] = blockByPlexes(design, contrasts, base, log);
    if (options.overall) refuseConfoundedConditions(model);

    const FeatureIndex features = indexFeatures(experiment);
    const NormalizationPlan plan = planNormalization(experiment, design, contrasts, features, options.common.normalization,
                                                     {.on_proteins = true, .runs = ToolConventions::Runs::ByRowMeans}, log);
    const IonReader reader(experiment, design, plan);
    const Calibration calibration = calibrate(reader, features, design, ingredients, intensities, log);
    const Abundances abundances(reader, calibration, features, design, log);
    const auto summarise = [&] { return abundances.summarise(experiment, base, log); };
    Quantities quantities =
        quantify(experiment, design, features, normalizeOnCompleteProteins(plan, abundances, design, experiment.kind.holdsProteins(), log),
                 {.summary = {.summary = base}, .own_summary = summarise}, log);

    const Counts counts = countFeatures(experiment, design, features, {});
    Eligibility eligibility(countMeasuredSamples(quantities.abundances, design), filterIssues(experiment.catalog),
                            options.common.min_values);
    eligibility.watchComparedIons(experiment, features, design, options.common.prepare.min_features);
    if (ingredients.absent_conditions) eligibility.admitAbsence();

    log.info("Model: {}.", mixedFormula(model));
    AbundanceData data{
        abundances, quantities, counts.for_prior, model, design.testedSamples(), model.modelMatrix(), samplesPerSubject(model), across};
    data.reference_noise = referenceNoiseFor(across, base, experiment, design, features);
    const Rows rows(data, reported, eligibility, ingredients, log);
    explainFit(data, rows, log);

    ResultsBuilder builder("PrecisionQuant", listGroups(experiment.catalog, counts.features), eligibility, log);
    for (int k = 0; k < length(reported); ++k)
    {
      addContrast(rows, reported, k, quantities, builder);
      explainDepth(builder.contrasts().back(), log);
    }
    builder.addDiagnostic("moderation", rows.columns(0));
    builder.addDiagnostic("detection", tabulateDetection(abundances, design));
    builder.addDiagnostic("noise_trend", tabulateNoise(abundances));
    Paragraph paragraph = describeAnalysis(data, experiment, ingredients, options.overall);
    return builder.finish(experiment, std::move(quantities), model, data.samples, std::move(paragraph));
  }
}
