#include "StatisticsTool.h"

#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/mztab/MzTabWriter.h>

#include <list>

namespace DiffQuant
{
  StatisticsTool::StatisticsTool(Method method, const std::string& description, const std::vector<OpenMS::Citation>& citations)
      : InputTool(method.tool, description, citations), method_(std::move(method))
  {}

  void StatisticsTool::registerTableOutput_(const std::string& option, const std::string& table, const std::string& description)
  {
    registerOutput_(option, description, "csv");
    table_outputs_[option] = table;
  }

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
    register_(optionsOfDesign());
    addEmptyLine_();
    register_(method_.options);
    registerMethodOutputs_();
    addEmptyLine_();
    register_(optionsOfTesting(method_));
    registerReadingOptions_();
  }

  std::function<void(const Results&, OutputFile&)> StatisticsTool::planMzTab_(const LoadedInput& input) const
  {
    const bool proteins_only = getFlag_("proteins_only");
    const bool extend = detectFileKind(getPath_("in")) == FileKind::MzTab;
    if (proteins_only && (extend || getPath_("out").empty()))
      throw Error(Fault::BadOption, "-proteins_only shortens a new mzTab, so it needs -out and an input that is no mzTab. Leave it out.");
    if (getPath_("out").empty()) return {};
    Provenance provenance{toolName_(), version_, settings_(), *input.table};
    rememberChoices(provenance.design, designOptions(values_()));
    if (extend)
      return [provenance, path = getPath_("in")](const Results& results, OutputFile& out) { extendMzTab(results, provenance, path, out); };
    // The analysis consumes its input, so the writer needs a copy.
    const auto copy = std::make_shared<Measurements>(proteins_only ? input.measurements.withoutRows() : input.measurements);
    copy->removeRows([](const InputBlock& block, int row) { return !block.hasValue(row); });
    return [=](const Results& results, OutputFile& out) { writeMzTab(results, provenance, *copy, !proteins_only, out); };
  }

  Report::Invocation StatisticsTool::describeRun_(const DesignTable& design) const
  {
    Report::Invocation run{toolName_(), version_, {}, settings_(), {}, design, values_().number("fdr")};
    for (const std::string& option : inputOptions_()) run.inputs.push_back(getPath_(option));
    for (const OpenMS::Citation& work : citations_) run.references.push_back({work.authors, work.title, work.when_where, work.doi});
    return run;
  }

  void StatisticsTool::execute_(RunLog& log)
  {
    if (std::ranges::all_of(outputOptions_(), [&](const std::string& option) { return getPath_(option).empty(); }))
      throw Error(Fault::MissingOption, "No output was asked for. Give at least one of -{}.", join(outputOptions_(), ", -"));
    LoadedInput input = load_(needsAllParents(method_, values_()), log);
    if (!input.table)
      throw Error(
          Fault::MissingOption,
          "{} does not say which sample has which condition. Give a -design; 'DiffQuantDesign -in {} -out design.tsv' writes a template.",
          getPath_("in"), getPath_("in"));
    const std::function<void(const Results&, OutputFile&)> mztab_writer = planMzTab_(input);
    const Analysis analysis = runMethod(method_, std::move(input.measurements), *input.table, values_(), log);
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
    for (const auto& output : table_outputs_)
      write(output.first, [&](OutputFile& out) { writeTableCsv(results.diagnostics.at(output.second), out); });
    for (OutputFile& file : files) file.commit();
  }
}
