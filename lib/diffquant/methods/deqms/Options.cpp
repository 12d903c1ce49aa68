// ProteinDEqMS as a tool: its options, and which of them go together.

#include <diffquant/base/Error.h>
#include <diffquant/methods/deqms/Deqms.h>
#include <diffquant/methods/deqms/Wording.h>

#include <algorithm>

namespace DiffQuant::Deqms
{
  namespace
  {
    const Choices<ProteinTest> tests{{"deqms", ProteinTest::Deqms},
                                     {"limma", ProteinTest::Limma},
                                     {"limma_trend", ProteinTest::LimmaTrend},
                                     {"limma_robust", ProteinTest::LimmaRobust},
                                     {"anova", ProteinTest::Anova},
                                     {"student", ProteinTest::Student},
                                     {"welch", ProteinTest::Welch},
                                     {"none", ProteinTest::None}};
    const Choices<std::optional<Summary>> summaries{{"auto", std::nullopt},
                                                    {"sweep", Summary::Sweep},
                                                    {"ratio", Summary::Ratio},
                                                    {"polish", Summary::Polish},
                                                    {"maxlfq", Summary::MaxLfq}};
    const Choices<CountCurve> curves{
        {"loess", CountCurve::Loess}, {"direct", CountCurve::Direct}, {"nls", CountCurve::Nls}, {"spline", CountCurve::Spline}};
    const Choices<CountRule> count_rules{{"rows", CountRule::Rows}, {"sample_min", CountRule::SampleMin}};
    const Choices<PlexCount> plex_counts{{"min", PlexCount::Min},
                                         {"mean", PlexCount::Mean},
                                         {"median", PlexCount::Median},
                                         {"max", PlexCount::Max},
                                         {"sum", PlexCount::Sum}};

    constexpr const char* tool_name = "ProteinDEqMS";

    Abilities abilitiesWith(ProteinTest test)
    {
      Abilities able = abilitiesOf(tool_name);
      able.variant = "-method " + std::ranges::find(tests, test, &Choices<ProteinTest>::value_type::second)->first;
      if (comparesTwoGroups(test))
        able.ratios = able.blocks = able.covariates = able.random_subjects = able.weighted_contrasts = able.slopes = able.overall = false;
      able.slopes_by_condition = able.slopes;
      able.interaction = able.overall;
      able.unequal_variances = !comparesTwoGroups(test) && test != ProteinTest::None;
      if (test != ProteinTest::None) return able;
      able.tests = able.overall = able.interaction = able.threshold = false;
      able.bars_splits = able.variant;
      return able;
    }

    class ProteinDeqms final : public Method
    {
    public:
      [[nodiscard]] ToolInfo info() const override
      {
        return {.name = tool_name,
                .summary = "Finds differentially abundant proteins with linear models whose variances are moderated by the number of "
                           "peptides or spectra.",
                .references = {deqmsPaper(), empiricalBayesPaper()},
                .abilities = abilitiesWith(options_.test),
                .overall = options_.overall,
                .interaction = options_.interaction,
                .variances = options_.variances};
      }

      [[nodiscard]] OptionList bindOptions() override
      {
        return {
            Option::choice("method", options_.test, tests, "The test. 'none' gives fold changes alone, as for a pilot without replicates.")
                .scoped(Option::Scope::Analysis),
            Option::choice(
                "summary", options_.summary, summaries,
                "How peptides or spectra are combined into protein abundances. 'auto': maxlfq for label-free data (polish above 100 "
                "samples), ratio for several plexes with references, else sweep for isobaric labels and maxlfq for MS1 labels.")
                .scoped(Option::Scope::Analysis),
            Option::flag("overall", options_.overall, "Also test for any difference among all conditions, under the label 'any'.")
                .scoped(Option::Scope::Question),
            bindInteraction(options_.interaction),
            bindVariances(options_.variances),
            Option::choice("fit", options_.curve, curves,
                           "The kind of curve that describes how a protein's variance depends on its number of peptides or spectra.")
                .scoped(Option::Scope::Analysis)
                .advanced(),
            Option::choice("count", options_.counts.rule, count_rules,
                           "How a protein's peptides or spectra are counted: all of them, or 1 + the fewest that it has in any sample.")
                .scoped(Option::Scope::Analysis)
                .advanced(),
            Option::choice("plex_count", options_.counts.across_plexes, plex_counts, "How the counts of several plexes become one.")
                .scoped(Option::Scope::Analysis)
                .advanced()};
      }

      [[nodiscard]] CommonOptions& common() override { return options_.common; }

      [[nodiscard]] Study prepare(Measurements measurements, const Design& design, RunLog& log) const override
      {
        return prepareStudy(std::move(measurements), design, options_.common.prepare, log);
      }

      [[nodiscard]] Results analyse(const Study& study, const Contrasts& contrasts, RunLog& log) const override
      {
        return Deqms::analyse(study.experiment, study.design, contrasts, options_, log);
      }

    private:
      Options options_;
    };

    void refuseIf(bool condition, std::string_view message)
    {
      if (condition) throw Error(Fault::BadOption, "{}", message);
    }
  }

  std::unique_ptr<Method> makeTool()
  {
    return std::make_unique<ProteinDeqms>();
  }

  void checkOptions(const Options& options, const Experiment& experiment, const Design& design, const Contrasts& /*contrasts*/)
  {
    const Options usual;
    const bool rule_chosen = options.counts.rule != usual.counts.rule;
    const bool plex_count_chosen = options.counts.across_plexes != usual.counts.across_plexes;
    const bool counts_chosen = rule_chosen || plex_count_chosen;
    refuseIf(options.test != ProteinTest::Deqms && (counts_chosen || options.curve != usual.curve),
             "-fit, -count and -plex_count shape the prior of -method deqms alone. Leave them out.");
    refuseIf(
        experiment.kind.holdsProteins() && (counts_chosen || (options.summary && options.summary != Summary::Ratio)),
        "-summary (except ratio), -count and -plex_count need peptides, and the input holds proteins with their counts. Leave them out.");
    refuseIf(plex_count_chosen && (design.plexes().categories.size() < 2 || rule_chosen),
             "-plex_count combines the -count rows of several plexes, and has no use otherwise. Leave it out.");
  }
}
