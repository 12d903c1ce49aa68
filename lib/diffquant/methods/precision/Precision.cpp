#include <diffquant/design/Confounding.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/design/JointTests.h>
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
      log.info("Sites that were not detected in a condition are not tested, since their values may be missing only because they were "
               "poorly localised. -localized_in any tests them.");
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

    NormalizationPlan planFor(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const FeatureIndex& features,
                              const Options& options, RunLog& log)
    {
      const ToolConventions conventions{.on_proteins = true, .runs = ToolConventions::Runs::ByRowMeans};
      return planNormalization(experiment, design, contrasts, features, options.common.normalization, conventions, log);
    }

    Ingredients settleIngredients(const Experiment& experiment, const Options& options, RunLog& log)
    {
      Ingredients ingredients = chooseIngredients(options, experiment.kind.showsIntensity(), !experiment.kind.holdsProteins());
      ingredients.absent_conditions = ingredients.gaps && !gapsMayBeFiltered(experiment, log);
      return ingredients;
    }

    /// The first stage, in which the contrasts have no part, and the second on demand. Its members refer to each other.
    class TwoStages
    {
    public:
      TwoStages(const Experiment& experiment, const Design& design, const Options& options, RunLog& log)
          : experiment_(experiment), options_(options), ingredients_(settleIngredients(experiment, options, log)),
            features_(indexFeatures(experiment)), reader_(makeReader_(design, log)),
            calibration_(calibrate(reader_, features_, design, ingredients_, experiment.kind.showsIntensity(), log)),
            abundances_(reader_, calibration_, features_, design, log), counts_(countFeatures(experiment, design, features_, {}))
      {}
      TwoStages(const TwoStages&) = delete;
      TwoStages& operator=(const TwoStages&) = delete;

      [[nodiscard]] Results test(const Design& design, const Contrasts& contrasts, RunLog& log);

    private:
      [[nodiscard]] IonReader makeReader_(const Design& design, RunLog unheard) const
      {
        unheard.on_message = nullptr; // test() plans anew, and says so; an error needs the log's account of what was removed
        return {experiment_, design, planFor(experiment_, design, {}, features_, options_, unheard)};
      }

      [[nodiscard]] Quantities quantify_(const Design& design, const Contrasts& contrasts, Summary base, RunLog& log) const
      {
        const NormalizationPlan plan = normalizeOnCompleteProteins(planFor(experiment_, design, contrasts, features_, options_, log),
                                                                   abundances_, design, experiment_.kind.holdsProteins(), log);
        const auto summarise = [&] { return abundances_.summarise(experiment_, base, log); };
        return quantify(experiment_, design, features_, plan, {.summary = {.summary = base}, .own_summary = summarise}, log);
      }

      [[nodiscard]] Eligibility screen_(const Design& design, const Quantities& quantities) const
      {
        Eligibility eligibility(countMeasuredSamples(quantities.abundances, design), filterIssues(experiment_.catalog), design,
                                options_.common.valueFilter());
        eligibility.watchComparedIons(experiment_, features_, design, options_.common.prepare.min_features);
        if (ingredients_.absent_conditions) eligibility.admitAbsence();
        return eligibility;
      }

      const Experiment& experiment_;
      const Options& options_;
      Ingredients ingredients_;
      FeatureIndex features_;
      IonReader reader_;
      Calibration calibration_;
      Abundances abundances_;
      Counts counts_;
      int tests_ = 0;
    };

    Results TwoStages::test(const Design& design, const Contrasts& contrasts, RunLog& log)
    {
      if (++tests_ == 3) abundances_.keepFits(); // hidden factors take two, and null splits many
      const Contrasts reported = withJointTests(contrasts, design, options_.overall, options_.interaction);
      const Summary base = chooseBase(experiment_, design);
      const auto [model, across] = blockByPlexes(design, contrasts, base, log);
      refuseConfoundedJointTests(model, reported);
      Quantities quantities = quantify_(design, reported, base, log);
      const Eligibility eligibility = screen_(design, quantities);

      log.info("Model: the log2 abundances are fitted by {}.", mixedFormula(model));
      const AbundanceData data{.abundances = abundances_,
                               .quantities = quantities,
                               .counts = counts_.for_prior,
                               .model = model,
                               .samples = design.testedSamples(),
                               .x = model.modelMatrix(),
                               .samples_per_subject = samplesPerSubject(model),
                               .across_plexes = across,
                               .reference_noise = referenceNoiseFor(across, base, experiment_, design, features_),
                               .referenced = base == Summary::Ratio};
      const Rows rows(data, reported, eligibility, ingredients_, log);
      explainFit(data, rows, log);

      ResultsBuilder builder("PrecisionQuant", listGroups(experiment_.catalog, counts_.features), eligibility, log);
      for (int k = 0; k < length(reported); ++k)
      {
        addContrast(rows, reported, k, quantities, builder);
        explainDepth(builder.contrasts().back(), log);
      }
      builder.addDiagnostic("moderation", rows.columns(0));
      builder.addDiagnostic("detection", tabulateDetection(abundances_, design));
      builder.addDiagnostic("noise_trend", tabulateNoise(abundances_));
      Paragraph paragraph = describeAnalysis(data, experiment_, ingredients_);
      rows.tester().describe(paragraph);
      Results results = builder.finish(experiment_, std::move(quantities), model, data.samples, std::move(paragraph));
      results.gaps_are_low = ingredients_.gaps;
      return results;
    }
  }

  Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options, RunLog& log)
  {
    return TwoStages(experiment, design, options, log).test(design, contrasts, log);
  }

  Analyser makeAnalyser(const Experiment& experiment, const Design& design, const Options& options, RunLog& log)
  {
    return std::bind_front(&TwoStages::test, std::make_shared<TwoStages>(experiment, design, options, log));
  }
}
