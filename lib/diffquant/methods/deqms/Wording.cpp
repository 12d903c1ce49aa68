#include <diffquant/base/Ascii.h>
#include <diffquant/design/RandomSubjects.h>
#include <diffquant/methods/deqms/Wording.h>

#include <algorithm>

namespace DiffQuant::Deqms
{
  namespace
  {
    Reference robustPriorPaper()
    {
      return {.label = "Phipson et al. 2016",
              .authors = "Phipson B, Lee S, Majewski IJ, Alexander WS, Smyth GK",
              .title = "Robust hyperparameter estimation protects against hypervariable genes and improves power to detect differential "
                       "expression",
              .source = "Ann Appl Stat. 2016; 10, 2: 946-963",
              .doi = "10.1214/16-AOAS920"};
    }

    std::string describeTest(ProteinTest test, Paragraph& paragraph)
    {
      switch (test)
      {
      case ProteinTest::Deqms:
        return fmt::format(
            "t tests whose variances were moderated by a prior that depends on the number of peptides or spectra (DEqMS; {})",
            paragraph.cite(deqmsPaper()));
      case ProteinTest::Limma: return fmt::format("moderated t tests (limma; {})", paragraph.cite(empiricalBayesPaper()));
      case ProteinTest::LimmaTrend:
        return fmt::format("moderated t tests with a prior that depends on the mean abundance (limma-trend; {})",
                           paragraph.cite(empiricalBayesPaper()));
      case ProteinTest::LimmaRobust:
        return fmt::format("moderated t tests with a robust prior (limma; {})", paragraph.cite(robustPriorPaper()));
      case ProteinTest::Anova: return "ordinary t tests";
      case ProteinTest::Student: return "Student's t test";
      case ProteinTest::Welch: return "Welch's t test";
      case ProteinTest::None: break;
      }
      return "";
    }

    void describeModel(const Design& model, const Options& options, std::string_view row, Paragraph& paragraph)
    {
      const std::string test = describeTest(options.test, paragraph);
      if (comparesTwoGroups(options.test)) return paragraph.add(fmt::format("Conditions were compared with {}.", test));
      const std::string fitted =
          model.random_subjects
              ? fmt::format("A linear mixed model ({}) was fitted to each {} by restricted maximum likelihood", mixedFormula(model), row)
              : fmt::format("A linear model ({}) was fitted to each {}", model.formula(), row);
      if (options.test == ProteinTest::None) return paragraph.add(fitted + " to estimate the fold changes; they were not tested.");
      paragraph.add(fmt::format("{}, and contrasts were assessed with {}.", fitted, test));
      if (model.random_subjects) paragraph.add("Each contrast had its own variance, with Satterthwaite's degrees of freedom.");
    }

    std::string_view nameOfCurve(CountCurve curve)
    {
      switch (curve)
      {
      case CountCurve::Direct: return "local regression at every count";
      case CountCurve::Nls: return "non-linear least squares";
      case CountCurve::Spline: return "a smoothing spline";
      default: return "loess";
      }
    }

    std::string_view nameOfPlexCount(PlexCount rule)
    {
      switch (rule)
      {
      case PlexCount::Mean: return "mean";
      case PlexCount::Median: return "median";
      case PlexCount::Max: return "maximum";
      case PlexCount::Sum: return "sum";
      default: return "minimum";
      }
    }

    /// Where they depart from the defaults.
    void describeCounts(const Options& options, Paragraph& paragraph)
    {
      const Options usual;
      if (options.curve != usual.curve) paragraph.add(fmt::format("The prior was fitted to the counts by {}.", nameOfCurve(options.curve)));
      if (options.counts.rule == CountRule::SampleMin)
        paragraph.add("The count was one more than the fewest peptides or spectra in any sample.");
      if (options.counts.across_plexes != usual.counts.across_plexes)
        paragraph.add(
            fmt::format("The counts of several plexes were combined by their {}.", nameOfPlexCount(options.counts.across_plexes)));
    }
  }

  Reference deqmsPaper()
  {
    return {.label = "Zhu et al. 2020",
            .authors = "Zhu Y, Orre LM, Zhou Tran Y, Mermelekas G, Johansson HJ, Malyutina A, Anders S, Lehtio J",
            .title = "DEqMS: A Method for Accurate Variance Estimation in Differential Protein Expression Analysis",
            .source = "Mol Cell Proteomics. 2020; 19, 6: 1047-1057",
            .doi = "10.1074/mcp.TIR119.001646"};
  }

  std::string methodName(ProteinTest test)
  {
    switch (test)
    {
    case ProteinTest::Deqms: return "DEqMS";
    case ProteinTest::Limma: return "limma";
    case ProteinTest::LimmaTrend: return "limma-trend";
    case ProteinTest::LimmaRobust: return "limma-robust";
    case ProteinTest::Anova: return "ANOVA";
    case ProteinTest::Student: return "Student";
    case ProteinTest::Welch: return "Welch";
    case ProteinTest::None: break;
    }
    return "none";
  }

  void explainPrior(const Moderation& moderation, ProteinTest test, Summary summary, RunLog& log)
  {
    if (test == ProteinTest::Deqms)
      log.info(
          "Each variance is moderated by those of proteins with as many peptides or spectra. This prior is worth {:g} degrees of freedom.",
          moderation.count_prior.df);
    if (moderation.count_prior.fallback)
      log.info("The counts are too few or too alike for the curve of -fit, so the prior is the mean of those with a like count.");
    if (usesLimmaPrior(test))
      log.info("Each variance is moderated by those of the other proteins. This prior is worth {:.3g} degrees of freedom.",
               std::ranges::max(moderation.stratum.priors, {}, &Variance::df).df);
    if (test == ProteinTest::LimmaTrend && !measuresAbundance(summary))
      log.warn("limma_trend moderates the variances by the mean abundance, but after {} the abundances are relative, and their mean says "
               "nothing. Use -summary maxlfq, or -method deqms.",
               describeSummary(summary));
  }

  Paragraph describeAnalysis(const Design& model, RowLevel level, const Options& options, Summary summary,
                             const AppliedNormalization& normalization, const Moderation& moderation)
  {
    std::string subject(levelName(level));
    subject.front() = toCapital(subject.front());
    Paragraph paragraph;
    paragraph.add(fmt::format("{} abundances were obtained by {} on the log2 scale; missing values were not imputed.", subject,
                              citeSummary(summary, false, paragraph)));
    describeNormalization(normalization, paragraph);
    describeModel(model, options, levelName(level), paragraph);
    if (options.test == ProteinTest::Deqms) describeCounts(options, paragraph);
    if (moderation.count_prior.fallback)
      paragraph.add("The counts were too few or too alike to fit a curve, so the prior was the mean variance at similar counts.");
    return paragraph;
  }
}
