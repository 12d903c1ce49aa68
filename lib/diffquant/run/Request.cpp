#include <diffquant/design/DesignCheck.h>
#include <diffquant/io/AccessionFile.h>
#include <diffquant/prepare/InputChecks.h>
#include <diffquant/review/Findings.h>
#include <diffquant/run/Level.h>
#include <diffquant/run/NullCheck.h>
#include <diffquant/run/Request.h>
#include <diffquant/testing/Calls.h>
#include <diffquant/testing/Threshold.h>
#include <diffquant/testing/VarianceWarning.h>

namespace DiffQuant
{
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
    return options;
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
        Option::of("min_values", common.min_values, "<n>", "Values needed in each condition of a contrast.")
            .scoped(Option::Scope::Analysis)
            .within(0),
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
    return method_->prepare(std::move(measurements), design, log);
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
    if (!constant_proteins_file_.empty())
      method_->common().normalization.constant_proteins = readAccessionFile(constant_proteins_file_, input.tables);
    std::optional<ProteinChanges> proteins =
        findProteinChanges(proteome_, {info().name, bindOptions().all(), input, design, design_, contrasts}, log);
    Analysis analysis{.study = prepare_(std::move(input.measurements), std::move(design), contrasts, log)};
    const Analyser analyser = analyse_(analysis, contrasts, log);
    if (proteins) applyProteinChanges(analysis.results, std::move(*proteins), proteome_, log);
    testAgainstThreshold(analysis.results, method_->common().min_log2fc);
    appendKeptColumns(input.kept, analysis.study.experiment, analysis.results);
    const std::size_t said = log.messages().size();
    announceCalls(analysis.results, fdr(), log);
    for (const RunLog::Message& message : std::span(log.messages()).subspan(said))
      if (message.severity == RunLog::Severity::Info) analysis.summary.push_back(message.text);
    warnOfOddSamples(analysis.results, Suspicion::Swaps, log);
    measureErrorRate(*method_, analyser, {analysis.study.design, contrasts, null_splits_}, analysis.results, log);
    return analysis;
  }
}
