#include <diffquant/base/Text.h>
#include <diffquant/methods/tmt/Wording.h>
#include <diffquant/quantify/SummariseRuns.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Factors.h>

#include <algorithm>

namespace DiffQuant::Tmt
{
  namespace
  {
    void explainSubjects(const Layout& layout, RunLog& log)
    {
      const std::vector<int> tested = layout.design().testedSamples();
      const DesignFacts facts = layout.facts(tested);
      if (facts.one_subject) return warnOfTechnicalVariationAlone(layout.design(), log);
      if (!facts.repeated)
        return log.info("Subjects are not paired: each of the {} is in one condition.", layout.categoryCount(Term::Subject, tested));
      log.info("Subjects are paired: samples with the same subject in different conditions count as repeated measures of one individual.");
      if (layout.subjects().areNumberedPerCondition())
        log.warn("The subjects are numbered 1, 2, ... in every condition, and equal numbers were paired. If they are different "
                 "individuals, use -subjects independent or give each its own name.");
      if (facts.mixtures && !facts.replicates && !facts.relabelled && !layout.isNested(Term::Subject, Term::Mixture, tested))
        log.warn("A subject is in several mixtures, but the model for repeated measures without technical runs has no term for the "
                 "mixture. Unless reference channels remove the differences between mixtures, name the mixture's column in -blocks.");
    }

    void explainReferences(const Experiment& experiment, const Design& design, bool link_runs, RunLog& log)
    {
      if (!link_runs) return log.info("No reference normalisation: fewer than two runs have a reference channel (-reference).");
      log.info("Reference normalisation: each {}'s runs are normalised to their reference channels.", levelName(experiment.kind.level));
      std::vector<std::string> names;
      for (const int r : runsWithoutReference(experiment, design)) names.push_back(design.samples[experiment.runs[r].samples.front()].run);
      if (!names.empty())
        log.warn("There is no reference channel in {}, so these runs cannot be put on the scale of the others and are left out of "
                 "the tests. To keep them, use -reference_normalization false.",
                 quoteList(names));
    }

    /// Of the predictor's sum of squares.
    double shareBetweenPlexes(const Covariate& predictor, const Layout& layout, std::span<const int> tested)
    {
      const auto& plex = layout.categories(Term::Mixture);
      RunningMean overall;
      std::map<int, RunningMean> in_plex;
      for (const int s : tested)
      {
        overall.add(predictor.value[s]);
        in_plex[plex[s]].add(predictor.value[s]);
      }
      double between = 0;
      double total = 0;
      for (const int s : tested)
      {
        between += std::pow(in_plex[plex[s]].value() - overall.value(), 2);
        total += std::pow(predictor.value[s] - overall.value(), 2);
      }
      return between / total;
    }

    /// Few plexes often show no variance of their own, and the noise of their references then passes for a slope.
    void warnOfSlopesAcrossPlexes(const Layout& layout, std::span<const int> tested, RunLog& log)
    {
      const Design& design = layout.design();
      const auto separates = [&](const Factor& block) { return isNested(block.category, layout.categories(Term::Mixture), tested); };
      if (std::ranges::any_of(design.blocks, separates)) return;
      for (const Covariate& predictor : std::span(design.covariates).first(design.slopes))
        if (const double share = shareBetweenPlexes(predictor, layout, tested); share > 1.0 / 3)
          log.warn(
              "{:.0f} % of the variance of '{}' lies between plexes, whose own differences can pass for its slope: the p-values may be "
              "too small. Name the plex's column in -blocks, or use PrecisionQuant or ProteinDEqMS.",
              100 * share, predictor.name);
    }

    void countModels(const StudyFits& fits, RunLog& log)
    {
      std::map<std::string, int> per_model;
      for (const ProteinModel& model : fits.models) ++per_model[modelOrNone(model)];
      std::vector<std::string> counts;
      counts.reserve(per_model.size());
      for (const auto& [name, count] : per_model) counts.push_back(fmt::format("{} {}", count, name));
      log.info("Proteins per model: {}.", join(counts, ", "));
    }

    void countCautions(const StudyFits& fits, RunLog& log)
    {
      std::map<std::string, int> per_flag;
      for (int p = 0; p < length(fits.models); ++p)
      {
        for (const Flag flag : fits.flags(p)) ++per_flag[flagName(flag)];
        if (fits.models[p].degenerate) ++per_flag["degenerateFit"];
        ++per_flag[statusName(fits.models[p])];
      }
      const auto report = [&](const char* flag, const char* meaning) {
        if (per_flag[flag] > 0) log.info("Proteins that {} ({}): {}.", meaning, flag, per_flag[flag]);
      };
      report("unusedRuns", "lost runs in which they have no reference value");
      report("notReferenceNormalized", "have a reference value in fewer than two runs, so their runs were not normalised to it");
      report("oneSubjectPerCondition", "have values of only one subject per condition, so their tests ignore biological variation");
      report("degenerateFit", "have too few values to tell their variances apart");
      report("noResidualVariance", "fit their model exactly");
      report("notConverged", "have no test because their fit did not converge");
    }

    std::string describeModel(const Layout& layout)
    {
      std::vector<std::string> random;
      for (const Term term : layout.chooseTerms(layout.design().testedSamples()))
      {
        if (term == Term::TechRep) random.emplace_back("technical replicate");
        else if (term == Term::SubjectGroup) random.emplace_back("subject within condition");
        else random.push_back(lowerCase(termName(term)));
      }
      const std::string fixed = fmt::format("Each protein was fitted with fixed effects ({})", layout.design().formula());
      if (random.empty()) return fixed + " by least squares, and contrasts were assessed with t tests.";
      return fmt::format("{} and random intercepts ({}, as far as its values allowed) by restricted maximum likelihood, and contrasts were "
                         "assessed with t tests on Satterthwaite's degrees of freedom.",
                         fixed, join(random, ", "));
    }
  }

  Reference msstatsTmtPaper()
  {
    return {.label = "Huang et al. 2020",
            .authors = "Huang T, Choi M, Tzouros M, Golling S, Pandya NJ, Banfai B, Dunkley T, Vitek O",
            .title = "MSstatsTMT: Statistical Detection of Differentially Abundant Proteins in Experiments with Isobaric Labeling and "
                     "Multiple Mixtures",
            .source = "Mol Cell Proteomics. 2020; 19, 10: 1706-1723",
            .doi = "10.1074/mcp.RA120.002105"};
  }

  std::string methodName(const Options& options)
  {
    return options.moderated ? "MSstatsTMT-moderated" : "MSstatsTMT";
  }

  void explainDesign(const Experiment& experiment, const Layout& layout, const Options& options, bool link_runs, RunLog& log)
  {
    log.info("Summary of each {} in each run: {}.", levelName(experiment.kind.level), describeSummary(options.summary, options.impute));
    if (options.reference_normalization && experiment.runs.size() > 1) explainReferences(experiment, layout.design(), link_runs, log);
    explainSubjects(layout, log);
    if (!options.impute && options.summary != Summary::Msstats) log.warn("-impute false has no effect: only -summary msstats imputes.");
  }

  void explainModel(const Layout& layout, RunLog& log)
  {
    const std::vector<int> tested = layout.design().testedSamples();
    std::vector<std::string> random;
    for (const Term term : layout.chooseTerms(tested)) random.push_back(termName(term));
    log.info("Model of a protein found in all samples ({} in {} run(s) of {} mixture(s)): fixed {}; random {}.", tested.size(),
             layout.categoryCount(Term::Run, tested), layout.categoryCount(Term::Mixture, tested), layout.design().formula(),
             random.empty() ? "none" : join(random, " + "));
    warnOfSlopesAcrossPlexes(layout, tested, log);
  }

  void explainFits(const StudyFits& fits, const Options& options, RunLog& log)
  {
    int unused_runs = 0;
    for (const RunLink& link : fits.links) unused_runs += link.unused_runs;
    log.removed(unused_runs, "summaries of a protein in a run", "the run has no reference value for it");
    countModels(fits, log);
    countCautions(fits, log);
    const Variance& prior = fits.moderation.prior;
    if (prior.df > 0) log.info("Moderation: prior variance {:.4g} on {:.4g} degrees of freedom.", prior.value, prior.df);
    else if (options.moderated)
      log.warn("Too few proteins have a residual variance to estimate a prior from: the tests are not moderated.");
  }

  Paragraph describeAnalysis(const Layout& layout, const Options& options, const AppliedNormalization& normalization, bool linked_runs,
                             const Moderation& moderation)
  {
    Paragraph paragraph;
    paragraph.add(fmt::format("The analysis followed MSstatsTMT ({}), with one spectrum per peptide ion and run.",
                              paragraph.cite(msstatsTmtPaper())));
    paragraph.add(fmt::format("Each protein was summarised in each run by {}.", citeSummary(options.summary, options.impute, paragraph)));
    if (options.censor_quantile > 0)
      paragraph.add(
          fmt::format("Values as far below a run's lower quartile as its {:g} quantile lay above the upper one were imputed as censored.",
                      options.censor_quantile));
    describeNormalization(normalization, paragraph);
    if (linked_runs) paragraph.add("Runs were normalised, protein by protein, to their reference channels.");
    paragraph.add(describeModel(layout));
    if (moderation.prior.df > 0)
      paragraph.add(fmt::format("Variances were moderated by empirical Bayes ({}).", paragraph.cite(empiricalBayesPaper())));
    return paragraph;
  }
}
