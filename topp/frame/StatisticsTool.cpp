#include "StatisticsTool.h"

#include "InputTool.h"

#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/mztab/MzTabWriter.h>
#include <diffquant/report/Report.h>
#include <diffquant/run/Methods.h>
#include <diffquant/run/Request.h>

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
    void execute_(RunLog& log) final;
    [[nodiscard]] std::function<void(const Results&, OutputFile&)> planMzTab_(const LoadedInput& input) const;
    [[nodiscard]] Report::Invocation describeRun_(const DesignTable& design) const;

    ToolInfo info_;
    Request request_;
  };

  void StatisticsTool::registerOutputs_()
  {
    registerOutput_("out", "Results as mzTab, which the next tool takes without a design.", "mzTab");
    registerOutput_("out_csv", "Results as a table, one row per protein and contrast.", "csv");
    registerOutput_("out_abundances", "The normalised log2 level of each protein in each sample.", "csv");
    registerOutput_("out_report", "One page with the results, checks of data and model, and a methods paragraph. Opens offline.", "html");
    registerFlag_("proteins_only", "Leave the peptides out of a new mzTab. It is then small, but only ProteinDEqMS can read it again.",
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
    register_(request_.options().common);
    registerReadingOptions_(request_.options().reading);
  }

  std::function<void(const Results&, OutputFile&)> StatisticsTool::planMzTab_(const LoadedInput& input) const
  {
    const bool proteins_only = getFlag_("proteins_only");
    const bool extend = detectFileKind(getPath_("in")) == FileKind::MzTab;
    if (proteins_only && (extend || getPath_("out").empty()))
      throw Error(Fault::BadOption, "-proteins_only shortens a new mzTab, so it needs -out and an input that is no mzTab. Leave it out.");
    if (getPath_("out").empty()) return {};
    Provenance provenance{toolName_(), version_, settings_(), *input.table};
    rememberChoices(provenance.design, request_.designOptions());
    if (extend)
      return [provenance, path = getPath_("in")](const Results& results, OutputFile& out) { extendMzTab(results, provenance, path, out); };
    // The analysis consumes its input, so the writer needs a copy.
    const auto copy = std::make_shared<Measurements>(proteins_only ? input.measurements.withoutRows() : input.measurements);
    copy->removeRows([](const InputBlock& block, int row) { return !block.hasValue(row); });
    return [=](const Results& results, OutputFile& out) { writeMzTab(results, provenance, *copy, !proteins_only, out); };
  }

  Report::Invocation StatisticsTool::describeRun_(const DesignTable& design) const
  {
    Report::Invocation run{.tool = toolName_(), .version = version_, .settings = settings_(), .design = design, .fdr = request_.fdr()};
    for (const std::string& option : inputOptions_()) run.inputs.push_back(getPath_(option));
    return run;
  }

  void StatisticsTool::execute_(RunLog& log)
  {
    if (std::ranges::all_of(outputOptions_(), [&](const std::string& option) { return getPath_(option).empty(); }))
      throw Error(Fault::MissingOption, "No output was asked for. Give at least one of -{}.", join(outputOptions_(), ", -"));
    LoadedInput input = load_(request_.readOptions(), log);
    if (!input.table)
      throw Error(
          Fault::MissingOption,
          "{} does not say which sample has which condition. Give a -design; 'DiffQuantDesign -in {} -out design.tsv' writes a template.",
          getPath_("in"), getPath_("in"));
    const std::function<void(const Results&, OutputFile&)> mztab_writer = planMzTab_(input);
    const Analysis analysis = request_.run(std::move(input.measurements), *input.table, log);
    const Results& results = analysis.results;

    std::list<OutputFile> files;
    const auto write = [&](const std::string& option, const std::function<void(OutputFile&)>& writer) {
      if (getPath_(option).empty()) return;
      writer(files.emplace_back(getPath_(option)));
      files.back().finish();
    };
    write("out", [&](OutputFile& out) { mztab_writer(results, out); });
    write("out_csv", [&](OutputFile& out) { writeResultsCsv(results, out); });
    write("out_abundances", [&](OutputFile& out) { writeAbundancesCsv(results, out); });
    write("out_report", [&](OutputFile& out) { out << Report::renderReport(results, analysis.study, log, describeRun_(*input.table)); });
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
