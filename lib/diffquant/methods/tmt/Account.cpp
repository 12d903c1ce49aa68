#include <diffquant/base/Text.h>
#include <diffquant/methods/tmt/Account.h>

#include <algorithm>
#include <set>

namespace DiffQuant::Tmt
{
  namespace
  {
    std::vector<std::string> runsWithoutReference(const Layout& layout)
    {
      const std::vector<Sample>& samples = layout.design().samples;
      std::vector<std::string> names;
      for (const std::vector<int>& run : layout.runs())
        if (std::ranges::none_of(run, [&](int s) { return samples[s].role == Sample::Role::Reference; }))
          names.push_back(samples[run.front()].run);
      return names;
    }

    /// Whether the subjects of every condition are called 1, 2, 3 and so on.
    bool areSubjectsCounted(const Design& design)
    {
      std::vector<std::set<std::string>> subjects(design.conditions.size());
      for (const int s : design.testedSamples()) subjects[design.samples[s].condition].insert(design.samples[s].subject);
      for (const std::set<std::string>& names : subjects)
        for (int number = 1; number <= length(names); ++number)
          if (!names.contains(std::to_string(number))) return false;
      return true;
    }

    void explainSubjects(const Layout& layout, RunLog& log)
    {
      const std::vector<int> tested = layout.design().testedSamples();
      const DesignFacts facts = layout.facts(tested);
      if (facts.one_subject)
      {
        log.warn("No condition has two subjects, so the repeats serve as replicates and the results speak of technical variation alone.");
        return;
      }
      if (!facts.repeated)
      {
        log.info("Subjects are not paired: each of the {} is in one condition.", layout.levelCount(Term::Subject, tested));
        return;
      }
      log.info("Subjects are paired: samples with the same subject in different conditions count as repeated measures of one individual.");
      if (areSubjectsCounted(layout.design()))
        log.warn("The subjects are numbered 1, 2, ... in every condition, and equal numbers were paired. If they are different "
                 "individuals, use -subjects independent or give each its own name.");
      if (facts.mixtures && !facts.replicates && !layout.isNested(Term::Subject, Term::Mixture, tested))
        log.warn("A subject is in several mixtures, but the model for repeated measures without technical runs has no term for the "
                 "mixture. Unless reference channels remove the differences between mixtures, name the mixture's column in -blocks.");
    }

    void explainReferences(const Layout& layout, const Options& options, RunLog& log)
    {
      if (!options.reference_normalization || layout.runs().size() < 2) return;
      if (!linksRuns(layout, options))
      {
        log.info("No reference normalisation: fewer than two runs have a reference channel (-reference).");
        return;
      }
      log.info("Reference normalisation: each protein's runs are levelled on their reference channels.");
      if (const std::vector<std::string> names = runsWithoutReference(layout); !names.empty())
        log.warn("There is no reference channel in {}, so these runs cannot be put on the scale of the others and are left out of "
                 "the tests. To keep them, use -reference_normalization false.",
                 quoteList(names));
    }

    std::string describeNormalization(const NormalizationOptions& options)
    {
      if (options.method == Normalization::None) return "were not normalised";
      const std::string basis = options.constant_proteins.empty() ? "" : " of proteins known to be constant";
      if (options.method == Normalization::Mode) return "were levelled within each run on the mode of the log ratios" + basis;
      return "were shifted to a common median" + basis;
    }

    std::string describeSummary(const Options& options)
    {
      if (options.summary == Summary::Median) return "the median";
      if (options.summary == Summary::LogSum) return "the sum of the intensities";
      return options.imputes() ? "Tukey's median polish, after imputing missing values by censored regression"
                               : "Tukey's median polish, without imputation";
    }

    std::string statusName(const ProteinModel& model)
    {
      constexpr std::array names{"converged", "noResidualDf", "noResidualVariance", "notConverged"};
      return model.fitted ? names.at(static_cast<std::size_t>(model.status)) : "notFitted";
    }

    std::string modelOrNone(const ProteinModel& model)
    {
      return model.fitted ? modelName(model.terms) : "none";
    }

    template <typename Getter>
    auto collect(std::span<const ProteinModel> models, Getter get)
    {
      std::vector<decltype(get(models.front()))> values;
      for (const ProteinModel& model : models) values.push_back(get(model));
      return values;
    }

    Table tabulateModels(const Fits& fits, const Results& results)
    {
      std::vector<std::string> names;
      std::vector<std::string> flags;
      for (int p = 0; p < length(fits.models); ++p)
      {
        std::vector<std::string> cautions = fits.flags(p);
        if (fits.models[p].degenerate) cautions.insert(cautions.begin(), "degenerateFit");
        names.push_back(results.proteins[p].name);
        flags.push_back(join(cautions, ";"));
      }
      Table table;
      table.add("Protein", std::move(names));
      table.add("n", collect(fits.models, [](const ProteinModel& model) -> double { return model.values; }));
      table.add("model", collect(fits.models, modelOrNone));
      for (const Term term : all_terms)
        table.add("var_" + termName(term), collect(fits.models, [&](const ProteinModel& model) { return model.variance(term); }));
      table.add("var_residual", collect(fits.models, [](const ProteinModel& model) { return model.residual.value; }));
      table.add("df_residual", collect(fits.models, [](const ProteinModel& model) { return model.fitted ? model.residual.df : missing; }));
      table.add("reml_deviance", collect(fits.models, [](const ProteinModel& model) { return model.deviance; }));
      table.add("singular", collect(fits.models, [](const ProteinModel& model) -> std::string {
                  if (model.terms.empty()) return "";
                  return model.isSingular() ? "TRUE" : "FALSE";
                }));
      table.add("status", collect(fits.models, statusName));
      table.add("flags", std::move(flags));
      return table;
    }

    Table tabulateUnused(const Fits& fits, const Results& results)
    {
      Table table{{{"Protein"}, {"run"}, {"sample"}, {"abundance"}}};
      for (int p = 0; p < length(fits.references); ++p)
        for (const auto& [sample, abundance] : fits.references[p].unused)
        {
          table.columns[0].texts.push_back(results.proteins[p].name);
          table.columns[1].texts.push_back(results.design.samples[sample].run);
          table.columns[2].texts.push_back(results.design.samples[sample].name);
          table.columns[3].numbers.push_back(abundance);
        }
      return table;
    }
  }

  std::vector<std::string> Fits::flags(int protein) const
  {
    std::vector<std::string> found;
    if (references[protein].unused_runs > 0) found.emplace_back("unusedRuns");
    if (references[protein].lacks_reference) found.emplace_back("notReferenceNormalized");
    if (models[protein].one_subject && study_has_replicates) found.emplace_back("oneSubjectPerCondition");
    return found;
  }

  bool linksRuns(const Layout& layout, const Options& options)
  {
    return options.reference_normalization && length(layout.runs()) - length(runsWithoutReference(layout)) >= 2;
  }

  void explainDesign(const Layout& layout, const Options& options, RunLog& log)
  {
    const std::vector<int> tested = layout.design().testedSamples();
    log.info("Normalisation{}: the channels {}.", options.normalization.method == Normalization::Auto ? " (auto chose median)" : "",
             describeNormalization(options.normalization));
    log.info("Summary of each protein in each run: {}.", describeSummary(options));
    explainReferences(layout, options, log);
    explainSubjects(layout, log);
    std::vector<std::string> random;
    for (const Term term : layout.chooseTerms(tested)) random.push_back(termName(term));
    log.info("Model of a protein found in all samples ({} in {} run(s) of {} mixture(s)): fixed {}; random {}.", tested.size(),
             layout.levelCount(Term::Run, tested), layout.levelCount(Term::Mixture, tested), layout.design().formula(),
             random.empty() ? "none" : join(random, " + "));
  }

  void explainFits(const Fits& fits, const Options& options, RunLog& log)
  {
    int unused_runs = 0;
    std::map<std::string, int> per_model;
    std::map<std::string, int> per_flag;
    for (int p = 0; p < length(fits.models); ++p)
    {
      unused_runs += fits.references[p].unused_runs;
      ++per_model[modelOrNone(fits.models[p])];
      for (const std::string& flag : fits.flags(p)) ++per_flag[flag];
      if (fits.models[p].degenerate) ++per_flag["degenerateFit"];
      ++per_flag[statusName(fits.models[p])];
    }
    log.removed(unused_runs, "summaries of a protein in a run", "the run has no reference value for it");
    std::vector<std::string> counts;
    counts.reserve(per_model.size());
    for (const auto& [name, count] : per_model) counts.push_back(fmt::format("{} {}", count, name));
    log.info("Proteins per model: {}.", join(counts, ", "));

    const auto report = [&](const char* flag, const char* meaning) {
      if (per_flag[flag] > 0) log.info("Proteins that {} ({}): {}.", meaning, flag, per_flag[flag]);
    };
    report("unusedRuns", "lost runs for want of a reference value");
    report("notReferenceNormalized", "have a reference value in fewer than two runs, so their runs were not levelled");
    report("oneSubjectPerCondition", "have values of only one subject per condition, so their tests ignore biological variation");
    report("degenerateFit", "have too few values to tell their variances apart");
    report("noResidualVariance", "fit their model exactly");
    report("notConverged", "have no test because their fit did not converge");

    const Variance& prior = fits.moderation.prior;
    if (prior.df > 0) log.info("Moderation: prior variance {:.4g} on {:.4g} degrees of freedom.", prior.value, prior.df);
    else if (options.moderated)
      log.warn("Too few proteins have a residual variance to estimate a prior from: the tests are not moderated.");
  }

  std::string describeMethod(const Layout& layout, const Options& options)
  {
    const Design& design = layout.design();
    const Terms terms = layout.chooseTerms(design.testedSamples());
    std::vector<std::string> random;
    for (const Term term : terms) random.push_back(term == Term::TechRep ? "technical replicate" : lowerCase(termName(term)));
    const std::string model = terms.empty() ? "by least squares"
                                            : fmt::format("and random intercepts ({}, as far as its values allowed) by restricted maximum "
                                                          "likelihood, with Satterthwaite's degrees of freedom",
                                                          join(random, ", "));
    return fmt::format(
        "The analysis followed MSstatsTMT (Huang et al. 2020), with one spectrum per peptide ion and run. The channels' log2 "
        "intensities {}. Each protein was summarised in each run by {}.{} Each protein was fitted with fixed effects ({}) "
        "{}.{} The p-values of the t tests were adjusted within each contrast by the method of Benjamini and Hochberg.",
        describeNormalization(options.normalization), describeSummary(options),
        linksRuns(layout, options) ? " Runs were levelled, protein by protein, on their reference channels." : "", design.formula(), model,
        options.moderated ? " Variances were moderated by empirical Bayes (Smyth 2004)." : "");
  }

  void addDiagnostics(const Fits& fits, Results& results)
  {
    results.diagnostics["models"] = tabulateModels(fits, results);
    results.diagnostics["unused_summaries"] = tabulateUnused(fits, results);
    const Moderation& pooled = fits.moderation;
    results.diagnostics["prior"] = {
        {{"variance_prior", {pooled.prior.value}}, {"df_prior", {pooled.prior.df}}, {"total_df", {pooled.total_df}}}};
  }
}
