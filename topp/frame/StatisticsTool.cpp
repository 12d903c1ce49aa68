#include "StatisticsTool.h"

#include "InputTool.h"

#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/RankWriter.h>
#include <diffquant/io/mztab/MzTabWriter.h>
#include <diffquant/report/Report.h>
#include <diffquant/review/Findings.h>
#include <diffquant/run/Methods.h>
#include <diffquant/run/Question.h>
#include <diffquant/run/Request.h>

#include <array>
#include <list>

namespace DiffQuant
{
  namespace
  {
    std::vector<OpenMS::Citation> citationsOf(const ToolInfo& info)
    {
      std::vector<OpenMS::Citation> citations;
      citations.reserve(info.references.size());
      for (const Reference& work : info.references) citations.push_back({work.authors, work.title, work.source, work.doi});
      return citations;
    }
  }

  class StatisticsTool : public InputTool
  {
  public:
    StatisticsTool(const ToolInfo& info, std::unique_ptr<Method> method)
        : InputTool(info.name, info.summary, citationsOf(info)), info_(info), request_(std::move(method))
    {}

  private:
    void registerOptionsAndFlags_() final;
    void registerOutputs_();
    void checkOptionName_(const std::string& name) const final { refuseOptionOfOtherTools(name, info_.name); }
    void execute_(RunLog& log) final;
    [[nodiscard]] std::function<void(const Analysis&, OutputFile&)> planMzTab_(const LoadedInput& input, const Design& design,
                                                                               RunLog& log) const;
    [[nodiscard]] Report::Invocation describeRun_(const LoadedInput& input) const;
    void warnOfUnseenOptions_(RunLog& log) const;

    ToolInfo info_;
    Request request_;
    std::string ranks_contrast_;
  };

  void StatisticsTool::registerOutputs_()
  {
    registerOutput_("out", "Results as mzTab, which the next tool takes without a design.", "mzTab");
    registerOutput_("out_csv", "Results as a table, one row per protein and contrast.", "csv");
    registerOutput_("out_abundances", "The normalised log2 level of each protein in each sample.", "csv");
    registerOutput_("out_report", "One page with the results, checks of data and model, and a methods paragraph. Opens offline.", "html");
    registerOutput_("out_ranks", "Genes ranked by their evidence, from up to down, for GSEA and fgsea; GSEA wants the ending .rnk.", "tsv");
    register_({Option::of("ranks_contrast", ranks_contrast_, "<label>", "The contrast of -out_ranks; by default the first.").advanced()});
    registerOutput_("out_removed", "What each filter removed, protein by protein.", "csv", true);
    const std::string readers = listTools(findTools(std::array{&Abilities::protein_tables}), "and");
    registerFlag_("proteins_only", "Leave the peptides out of a new mzTab. It is then small, but only " + readers + " can read it again.",
                  true);
  }

  void StatisticsTool::registerOptionsAndFlags_()
  {
    registerInputs_();
    registerOutputs_();
    addEmptyLine_();
    register_(request_.options().design);
    addEmptyLine_();
    register_(request_.options().own);
    for (const TableOutput& output : info_.outputs) registerOutput_(output.option, output.description, "csv");
    for (const OptionSection& section : info_.sections) registerTOPPSubsection_(section.name, section.description);
    addEmptyLine_();
    register_(request_.options().level);
    register_(request_.options().common);
    registerReadingOptions_(request_.options().reading);
  }

  std::function<void(const Analysis&, OutputFile&)> StatisticsTool::planMzTab_(const LoadedInput& input, const Design& design,
                                                                               RunLog& log) const
  {
    const std::string path = getPath_("in");
    const bool proteins_only = getFlag_("proteins_only");
    const bool from_mztab = detectFileKind(path) == FileKind::MzTab;
    if (proteins_only && (from_mztab || getPath_("out").empty()))
      throw Error(Fault::BadOption, "-proteins_only shortens a new mzTab, so it needs -out and an input that is no mzTab. Leave it out.");
    if (getPath_("out").empty()) return {};

    Provenance provenance{toolName_(), version_, settings_(), input.table.value()};
    rememberChoices(provenance.design, request_.designOptions());
    for (const std::string& name : design.incomplete) findOrAdd(provenance.design.dropped, name);
    if (from_mztab)
    {
      if (!request_.readOptions().fasta_files.empty()) provenance.new_annotations = listAnnotations(input.measurements.catalog);
      // Under a new design the earlier results would contradict ours, and so would the study variables of a file that we wrote.
      const EarlierResults earlier = keepsOwnDesign(input, design, request_.designOptions()) ? EarlierResults::Keep : EarlierResults::Drop;
      MzTabHistory history = readMzTabHistory(path);
      std::erase(history.tools, toolName_());
      const bool new_sites = input.measurements.sites && !history.holds_sites;
      if (new_sites)
        log.warn("-out is written anew and holds the sites alone. The other peptides, and any earlier results, stay in {}.", path);
      else if (earlier == EarlierResults::Drop && !history.tools.empty())
        log.warn("The design is not the one stored in {}, so the results of {} there no longer hold and are left out of -out. Run these "
                 "again on it.",
                 path, join(history.tools, " and "));
      if (!new_sites && (earlier == EarlierResults::Keep || !history.written_by_us))
        return [=](const Analysis& analysis, OutputFile& out) { extendMzTab(analysis.results, provenance, path, earlier, out); };
    }

    // The analysis consumes its input, so the writer needs a copy.
    const auto copy = std::make_shared<Measurements>(proteins_only ? input.measurements.withoutRows() : input.measurements);
    copy->removeValueless();
    provenance.kept = input.kept;
    return [=](const Analysis& analysis, OutputFile& out) mutable {
      if (proteins_only) provenance.kept = provenance.kept.byRows(analysis.study.experiment, analysis.results);
      writeMzTab(analysis.results, provenance, *copy, !proteins_only, out);
    };
  }

  Report::Invocation StatisticsTool::describeRun_(const LoadedInput& input) const
  {
    Report::Invocation run{
        .tool = toolName_(), .version = version_, .settings = settings_(), .design = input.table.value(), .fdr = request_.fdr()};
    rememberChoices(run.design, request_.designOptions());
    for (const std::string& option : inputOptions_()) std::ranges::copy(getPaths_(option), std::back_inserter(run.inputs));
    for (const InputBlock& block : input.measurements.blocks)
      for (const InputColumn& column : block.columns)
      {
        run.run_names.push_back(column.name);
        run.run_names.insert(run.run_names.end(), column.aliases.begin(), column.aliases.end());
      }
    return run;
  }

  void StatisticsTool::warnOfUnseenOptions_(RunLog& log) const
  {
    if (!ranks_contrast_.empty() && getPath_("out_ranks").empty()) log.warn("-ranks_contrast has no effect without -out_ranks.");
    if (!getPath_("out_report").empty()) return;
    for (const OptionSection& section : info_.sections)
      for (const std::string& option : changedOptions_())
        if (option.starts_with(section.name + ':') && getPath_(section.output).empty())
          log.warn("-{} has no effect without -{} or -out_report.", option, section.output);
  }

  void StatisticsTool::execute_(RunLog& log)
  {
    if (std::ranges::all_of(outputOptions_(), [&](const std::string& option) { return getPath_(option).empty(); }))
      throw Error(Fault::MissingOption, "No output was asked for. Give at least one of -{}.", join(outputOptions_(), ", -"));
    warnOfUnseenOptions_(log);
    LoadedInput input = load_(request_.readOptions(), request_.designOptions(), log);
    if (!input.table)
      throw Error(
          Fault::MissingOption,
          "{} does not say which sample has which condition. Give a -design; 'DiffQuantDesign -in {} -out design.tsv' writes a template.",
          getPath_("in"), getPath_("in"));
    Design design = applyDesign(input, request_.readOptions(), request_.designOptions(), log);
    const std::function<void(const Analysis&, OutputFile&)> mztab_writer = planMzTab_(input, design, log);
    const Report::Invocation invocation = describeRun_(input);
    if (!getPath_("out_ranks").empty()) request_.askForRanks(ranks_contrast_);
    const Analysis analysis = request_.run(std::move(input), std::move(design), log);
    const Results& results = analysis.results;
    if (!getPath_("out_report").empty()) warnOfOddSamples(results, Suspicion::All, log);

    std::list<OutputFile> files;
    const auto write = [&](const std::string& option, const std::function<void(OutputFile&)>& writer) {
      if (getPath_(option).empty()) return;
      writer(files.emplace_back(getPath_(option)));
      files.back().finish();
    };
    write("out", [&](OutputFile& out) { mztab_writer(analysis, out); });
    write("out_csv", [&](OutputFile& out) { writeResultsCsv(results, out); });
    write("out_abundances", [&](OutputFile& out) { writeAbundancesCsv(results, out); });
    write("out_ranks", [&](OutputFile& out) { writeRanks(results, ranks_contrast_, out, log); });
    write("out_report", [&](OutputFile& out) { out << Report::renderReport(results, analysis.study, log, invocation); });
    write("out_removed", [&](OutputFile& out) { writeRemovalsCsv(log, out); });
    for (const TableOutput& output : info_.outputs)
      write(output.option, [&](OutputFile& out) { writeTableCsv(results.diagnostics.at(output.table).table, out); });
    for (OutputFile& file : files) file.commit();
  }

  int runStatisticsTool(std::string_view tool, int argc, const char** argv)
  {
    std::unique_ptr<Method> method = makeMethod(tool);
    const ToolInfo info = method->info();
    return StatisticsTool(info, std::move(method)).run(argc, argv);
  }
}
