#include <diffquant/methods/deqms/Deqms.h>
#include <diffquant/run/Method.h>

namespace DiffQuant
{
  namespace
  {
    const Choices<ProteinTest> tests{{"deqms", ProteinTest::Deqms},
                                     {"limma", ProteinTest::Limma},
                                     {"limma_trend", ProteinTest::LimmaTrend},
                                     {"limma_robust", ProteinTest::LimmaRobust},
                                     {"anova", ProteinTest::Anova},
                                     {"student", ProteinTest::Student},
                                     {"welch", ProteinTest::Welch}};
    const Choices<ProteinSummary> summaries{{"auto", ProteinSummary::Auto},
                                            {"sweep", ProteinSummary::Sweep},
                                            {"ratio", ProteinSummary::Ratio},
                                            {"polish", ProteinSummary::Polish},
                                            {"maxlfq", ProteinSummary::MaxLfq}};
    const Choices<CountCurve> curves{
        {"loess", CountCurve::Loess}, {"direct", CountCurve::Direct}, {"nls", CountCurve::Nls}, {"spline", CountCurve::Spline}};
    const Choices<CountRule> count_rules{{"rows", CountRule::Rows}, {"sample_min", CountRule::SampleMin}};
    const Choices<PlexCount> plex_counts{{"min", PlexCount::Min},
                                         {"mean", PlexCount::Mean},
                                         {"median", PlexCount::Median},
                                         {"max", PlexCount::Max},
                                         {"sum", PlexCount::Sum}};
    const Choices<bool> levels{{"protein", false}, {"peptide", true}};

    Analysis analyse(Job job, const Settings& settings, RunLog& log)
    {
      const DeqmsOptions options{settings.choice("method", tests),
                                 settings.choice("fit", curves),
                                 {settings.choice("summary", summaries), settings.choice("count", count_rules),
                                  settings.choice("plex_count", plex_counts), job.normalization},
                                 job.min_values,
                                 settings.flag("overall"),
                                 settings.choice("level", levels)};
      if (options.peptide_level && job.prepare.grouping == Grouping::Auto)
        job.prepare.grouping = Grouping::Parents; // a shared peptide is still a peptide
      Study study = prepareStudy(std::move(job.measurements), job.design, job.prepare, log);
      if (options.peptide_level) splitIntoPeptides(study.experiment);
      Results results = runDeqms(study.experiment, study.design, job.contrasts, options, log);
      return {std::move(study), std::move(results)};
    }
  }

  Method proteinDeqms()
  {
    Options options{
        Option::choice("method", tests, "The test."),
        Option::choice("summary", summaries,
                       "How features become protein levels. 'auto': maxlfq for label-free data (polish above 100 samples), ratio for "
                       "several plexes with references, else sweep."),
        Option::choice("level", levels, "'peptide' tests each modified sequence on its own, as for phosphopeptides."),
        Option::flag("overall", "Also test for any difference among all conditions, under the label 'any'."),
        Option::choice("fit", curves, "The curve of variance against count.").advanced(),
        Option::choice("count", count_rules, "A protein's count: its features, or 1 + the fewest that it has in any sample.").advanced(),
        Option::choice("plex_count", plex_counts, "How the counts of several plexes become one.").advanced()};
    return {"ProteinDEqMS", std::move(options), analyse};
  }
}
