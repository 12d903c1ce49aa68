// Linear models with variances moderated by the peptide count. Manual: docs/ProteinDEqMS.md.

#include "StatisticsTool.h"

#include <diffquant/methods/deqms/Deqms.h>

using namespace DiffQuant;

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
  const Choices<PlexCount> plex_counts{
      {"min", PlexCount::Min}, {"mean", PlexCount::Mean}, {"median", PlexCount::Median}, {"max", PlexCount::Max}, {"sum", PlexCount::Sum}};
  const Choices<bool> levels{{"protein", false}, {"peptide", true}};

  class ProteinDEqMS : public StatisticsTool
  {
  public:
    ProteinDEqMS()
        : StatisticsTool(
              "ProteinDEqMS",
              "Finds changed proteins with linear models whose variances are moderated by the number of peptides or spectra.",
              {{"Zhu Y, Orre LM, Zhou Tran Y, Mermelekas G, Johansson HJ, Malyutina A, Anders S, Lehtio J",
                "DEqMS: A Method for Accurate Variance Estimation in Differential Protein Expression Analysis",
                "Mol Cell Proteomics. 2020; 19, 6: 1047-1057", "10.1074/mcp.TIR119.001646"},
               {"Smyth GK", "Linear models and empirical Bayes methods for assessing differential expression in microarray experiments",
                "Stat Appl Genet Mol Biol. 2004; 3: Article 3", "10.2202/1544-6115.1027"}})
    {}

  private:
    void registerMethodOptions_() override
    {
      registerChoice_("method", tests, "The test.");
      registerChoice_("summary", summaries,
                      "How features become protein levels. 'auto': maxlfq for label-free data (polish above 100 samples), ratio for "
                      "several plexes with references, else sweep.");
      registerChoice_("level", levels, "'peptide' tests each modified sequence on its own, as for phosphopeptides.");
      registerFlag_("overall", "Also test for any difference among all conditions, under the label 'any'.");
      registerChoice_("fit", curves, "The curve of variance against count.", true);
      registerChoice_("count", count_rules, "A protein's count: its features, or 1 + the fewest that it has in any sample.", true);
      registerChoice_("plex_count", plex_counts, "How the counts of several plexes become one.", true);
    }

    Analysis analyse_(Job job, RunLog& log) override
    {
      const DeqmsOptions options{
          getChoice_("method", tests),
          getChoice_("fit", curves),
          {getChoice_("summary", summaries), getChoice_("count", count_rules), getChoice_("plex_count", plex_counts), job.normalization},
          job.min_values,
          getFlag_("overall"),
          getChoice_("level", levels)};
      if (options.peptide_level && job.prepare.grouping == Grouping::Auto)
        job.prepare.grouping = Grouping::Parents; // a shared peptide is still a peptide
      Study study = prepareStudy(std::move(job.measurements), job.design, job.prepare, log);
      if (options.peptide_level) splitIntoPeptides(study.experiment);
      Results results = runDeqms(study.experiment, study.design, job.contrasts, options, log);
      return {std::move(study), std::move(results)};
    }
  };
}

int main(int argc, const char** argv)
{
  return ProteinDEqMS().run(argc, argv);
}
