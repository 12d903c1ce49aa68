#include <diffquant/design/DesignCheck.h>
#include <diffquant/design/JointTests.h>
#include <diffquant/io/AccessionFile.h>
#include <diffquant/io/xlsx/StudyWorkbook.h>
#include <diffquant/prepare/InputChecks.h>
#include <diffquant/review/Findings.h>
#include <diffquant/run/Level.h>
#include <diffquant/run/NullCheck.h>
#include <diffquant/run/Request.h>
#include <diffquant/sets/SetTests.h>
#include <diffquant/testing/Calls.h>
#include <diffquant/testing/GapTrends.h>
#include <diffquant/testing/Threshold.h>
#include <diffquant/testing/VarianceWarning.h>

namespace DiffQuant
{
  namespace
  {
    OptionList bindPlanningOptions(PlanningOptions& planning)
    {
      OptionList options{
          Option::of("sample_size:fold_changes", planning.fold_changes, "<least> <greatest>", "Range of fold changes, not logged."),
          Option::of("sample_size:power", planning.power, "<share>", "Power for which the replicates are computed."),
          Option::of("sample_size:replicates", planning.replicates, "<numbers>",
                     "Replicates per condition for which the power is computed.")};
      for (Option& option : options) option = option.scoped(Option::Scope::Question).advanced();
      return options;
    }

    void checkCommonOptions(const CommonOptions& common, RunLog& log)
    {
      checkPlanning(common.planning);
      if (common.min_values_in_any && !common.valueFilter().isActive())
        log.warn("-min_values_in any has no effect without -min_values or -min_share.");
    }

    /// Unless the method has planned with variances of its own.
    void planFromPilot(const CommonOptions& common, Results& results)
    {
      if (results.diagnostics.contains(sample_size_table)) return;
      results.diagnostics[sample_size_table].table = planSampleSize(pilotVariance(results), common.planning, common.fdr);
    }
  }

  OptionList RequestOptions::all() const
  {
    OptionList joined;
    for (const OptionList* part : {&design, &own, &level, &common, &reading}) joined.insert(joined.end(), part->begin(), part->end());
    return joined;
  }

  Request::Request(std::unique_ptr<Method> method) : method_(std::move(method)), options_(bindOptions()) {}

  RequestOptions Request::bindOptions()
  {
    RequestOptions options{.design = bindDesignOptions(design_, contrasts_),
                           .own = method_->bindOptions(),
                           .level = bindLevelOptions(reading_.level),
                           .common = bindCommonOptions_(),
                           .reading = bindReadOptions(reading_)};
    std::ranges::copy(bindProteomeOptions(proteome_), std::back_inserter(options.level));
    std::ranges::copy(bindSetOptions(sets_), std::back_inserter(options.common));
    std::ranges::copy(bindPlanningOptions(method_->common().planning), std::back_inserter(options.common));
    return options;
  }

  ToolInfo Request::info() const
  {
    ToolInfo tool = method_->info();
    tool.outputs.push_back(
        {"out_sample_size", sample_size_table, "For planning a study from this pilot: replicates needed and power, by fold change."});
    tool.sections.push_back({"sample_size", "What -out_sample_size computes", "out_sample_size"});
    return tool;
  }

  OptionList Request::bindCommonOptions_()
  {
    const Choices<Grouping> groupings{
        {"auto", Grouping::Auto}, {"listed", Grouping::Listed}, {"unique", Grouping::Unique}, {"razor", Grouping::Razor}};
    CommonOptions& common = method_->common();
    return {
        bindNormalization(common.normalization.method).scoped(Option::Scope::Analysis),
        Option::file("normalization_proteins", constant_proteins_file_, {"txt", "tsv", "csv"},
                     "Accessions known to be constant, one per line: normalise on these alone.")
            .scoped(Option::Scope::Constancy)
            .advanced(),
        Option::choice("grouping", common.prepare.grouping, groupings,
                       "'listed': each accession list is a group. 'unique': group proteins with the same peptides and leave shared "
                       "ones out. 'razor': give those to the largest group.")
            .advanced(),
        Option::of("exclude", common.prepare.exclude, "<regex>",
                   "Regular expression for accessions to leave out: decoys and contaminants. Empty keeps all.")
            .scoped(Option::Scope::Analysis)
            .advanced(),
        Option::of("min_values", common.min_values, "<n>", "Valid values needed in each condition of a contrast.")
            .scoped(Option::Scope::Analysis)
            .within(0),
        Option::of("min_share", common.min_share, "<share>", "Like -min_values, as a share of the condition's samples: 0.7 is 70 %.")
            .scoped(Option::Scope::Analysis)
            .within(0, 1),
        Option::choice("min_values_in", common.min_values_in_any, Choices<bool>{{"each", false}, {"any", true}},
                       "Whether -min_values and -min_share must hold in each condition of a contrast, or in at least one. 'any' keeps "
                       "the proteins that were detected in one condition only.")
            .scoped(Option::Scope::Analysis),
        Option::of("min_features", common.prepare.min_features, "<n>", "Distinct peptide ions needed per protein.").advanced().within(1),
        Option::of("min_log2fc", common.min_log2fc, "<log2>", "Test whether the change exceeds this in size; 1 is twofold.")
            .scoped(Option::Scope::Question)
            .within(0),
        bindHiddenFactors(hidden_factors_).scoped(Option::Scope::Analysis),
        Option::of("null_splits", null_splits_, "<n>",
                   "Check the error rate on this study, in this many random splits in which nothing should differ. Try 20.")
            .scoped(Option::Scope::Question)
            .within(0, 1000),
        Option::of("fdr", common.fdr, "<rate>", "False discovery rate for the printed summary and the report.")
            .scoped(Option::Scope::Question)
            .within(0, 1)};
  }

  ReadOptions Request::readOptions() const
  {
    ReadOptions reading = reading_;
    reading.raw_wanted = method_->common().normalization.method == Normalization::None;
    return reading;
  }

  Question Request::question(const LoadedInput& input, const Design& design, const Contrasts& contrasts) const
  {
    const ToolInfo tool = info();
    const CommonOptions& common = method_->common();
    const bool proteome = !proteome_.input.empty();
    const bool adjusts = (proteome || input.proteome) && tool.abilities.peptides_and_sites;
    return {.input = input.measurements,
            .design = design,
            .contrasts = contrasts,
            .overall = tool.overall,
            .interaction = tool.interaction,
            .values_in_any = common.min_values_in_any,
            .sets = !sets_.files.empty(),
            .threshold = common.min_log2fc > 0,
            .grouping = common.prepare.grouping != Grouping::Auto,
            .unequal_variances = tool.variances == Variances::Auto,
            .hidden_factors = hidden_factors_.wanted(),
            .proteome = proteome,
            .subtracts = adjusts && tool.abilities.tests,
            .ranks = ranks_};
  }

  Study Request::prepare_(Measurements measurements, Design design, const Contrasts& contrasts, RunLog& log)
  {
    settleModel(design, contrasts, info().abilities, log);
    reviewDesign(design, contrasts, log);
    screenInput(measurements, design, info().own_floor, log);
    // Contaminants are summed before the filters of sites, so they do not compare with what these leave.
    const bool sums_compare = !design.kind.holdsRatios() && measurements.kind.level != RowLevel::Site;
    Contamination contamination = sums_compare ? Contamination(measurements) : Contamination();
    Study study = method_->prepare(std::move(measurements), design, log);
    study.contamination = std::move(contamination);
    return study;
  }

  Analyser Request::analyse_(Analysis& analysis, const Contrasts& contrasts, RunLog& log)
  {
    Analyser analyser = withHiddenFactors(method_->analyser(analysis.study, log), hidden_factors_);
    analysis.results = analyser(analysis.study.design, contrasts, log);
    if (info().variances == Variances::Equal) warnOfUnequalVariances(analysis.results, info().abilities.technical_runs, log);
    return analyser;
  }

  Analysis Request::test(Measurements measurements, Design design, const Contrasts& contrasts, RunLog& log)
  {
    Analysis analysis{.study = prepare_(std::move(measurements), std::move(design), contrasts, log)};
    analyse_(analysis, contrasts, log);
    return analysis;
  }

  Analysis Request::run(LoadedInput input, Design design, RunLog& log)
  {
    const Contrasts contrasts = contrastsOf(design, contrasts_);
    checkQuestion(question(input, design, contrasts), info());
    checkNullSplits(null_splits_, info());
    checkCommonOptions(method_->common(), log);
    const std::optional<ProteinSets> sets = loadSets(sets_, log);
    if (!constant_proteins_file_.empty())
      method_->common().normalization.constant_proteins = readAccessionFile(constant_proteins_file_, input.tables);
    std::optional<ProteinChanges> proteins =
        findProteinChanges(proteome_, {info().name, bindOptions().all(), input, design, design_, contrasts}, log);
    Analysis analysis{.study = prepare_(std::move(input.measurements), std::move(design), contrasts, log)};
    if (workbook_)
      checkWorkbookSize(analysis.study, length(withJointTests(contrasts, analysis.study.design, info().overall, info().interaction)),
                        sets ? length(sets->sets) : 0);
    const Analyser analyser = analyse_(analysis, contrasts, log);
    if (proteins) applyProteinChanges(analysis.results, std::move(*proteins), proteome_, log);
    testAgainstThreshold(analysis.results, method_->common().min_log2fc);
    appendKeptColumns(input.kept, analysis.study.experiment, analysis.results);
    const std::size_t said = log.messages().size();
    flagGapTrends(analysis.results, log);
    announceCalls(analysis.results, fdr(), log);
    if (sets) testSets(*sets, {sets_.sizes.front(), sets_.sizes.back(), fdr()}, analysis.study, analysis.results, log);
    for (const RunLog::Message& message : std::span(log.messages()).subspan(said))
      if (message.severity == RunLog::Severity::Info) analysis.summary.push_back(message.text);
    planFromPilot(method_->common(), analysis.results);
    warnOfOddSamples(analysis.results, Suspicion::Swaps, log);
    measureErrorRate(*method_, analyser, {analysis.study.design, contrasts, null_splits_}, analysis.results, log);
    return analysis;
  }
}
