#include "StatisticsTool.h"

#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/LineReader.h>
#include <diffquant/io/mztab/MzTabWriter.h>
#include <diffquant/model/Error.h>
#include <diffquant/model/Summary.h>
#include <diffquant/model/Text.h>

#include <list>

namespace DiffQuant
{
  namespace
  {
    const Choices<Grouping> groupings{
        {"auto", Grouping::Auto}, {"listed", Grouping::Listed}, {"unique", Grouping::Unique}, {"razor", Grouping::Razor}};
    const Choices<Normalization> normalizations{
        {"auto", Normalization::Auto}, {"none", Normalization::None}, {"median", Normalization::Median}, {"mode", Normalization::Mode}};

    /// Accessions with anything but letters between them; '#' starts a comment.
    std::vector<std::string> readAccessions(const std::string& path)
    {
      std::vector<std::string> accessions;
      LineReader lines(path);
      for (std::string_view line; lines.next(line);)
      {
        std::string text(line.starts_with('#') ? "" : line);
        std::ranges::replace_if(
            text, [](char c) { return c == '\t' || c == ',' || c == '"'; }, ';');
        for (std::string& accession : split(text, ';')) accessions.push_back(std::move(accession));
      }
      if (accessions.empty()) throw Error(Fault::FileEmpty, "{} lists no accession. Write one per line.", path);
      return accessions;
    }
  }

  StatisticsTool::StatisticsTool(const std::string& name, const std::string& description, const std::vector<OpenMS::Citation>& citations,
                                 int default_min_values)
      : InputTool(name, description, citations), default_min_values_(default_min_values)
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
    registerFlag_("proteins_only", "Leave the peptides out of a new mzTab. It is then small, but only ProteinDEqMS can read it again.",
                  true);
  }

  void StatisticsTool::registerTestOptions_()
  {
    registerChoice_("normalization", normalizations,
                    "How to level the samples. 'mode' holds even if many proteins change in one direction.");
    registerInput_("normalization_proteins", "Accessions known to be constant, one per line: normalise on these alone.",
                   {"txt", "tsv", "csv"}, false, true);
    registerChoice_("grouping", groupings,
                    "'listed': each accession list is a group. 'unique': group proteins with the same peptides and leave shared ones out. "
                    "'razor': give those to the largest group.",
                    true);
    registerStringOption_("exclude", "<regex>", default_exclusion,
                          "Regular expression for accessions to leave out: decoys and contaminants. Empty keeps all.", false, true);
    registerIntOption_("min_values", "<n>", default_min_values_, "Values needed in each condition of a contrast.", false);
    setMinInt_("min_values", 0);
    registerIntOption_("min_features", "<n>", 1, "Distinct peptide ions needed per protein.", false, true);
    setMinInt_("min_features", 1);
    registerDoubleOption_("fdr", "<rate>", 0.05, "False discovery rate for the printed summary and the report.", false);
    setMinFloat_("fdr", 0);
    setMaxFloat_("fdr", 1);
  }

  void StatisticsTool::registerOptionsAndFlags_()
  {
    registerInputs_();
    registerOutputs_();
    addEmptyLine_();
    registerDesignOptions_();
    addEmptyLine_();
    registerMethodOptions_();
    addEmptyLine_();
    registerTestOptions_();
    registerReadingOptions_();
  }

  Job StatisticsTool::defineJob_(LoadedInput&& input, RunLog& log) const
  {
    Job job{std::move(input.measurements)};
    job.design = resolveDesign(*input.table, job.measurements, designOptions_(), log);
    log.info("Design: {}.", describeDesign(job.design));
    job.contrasts = contrasts_(job.design);
    job.prepare = {getStringOption_("exclude"), getChoice_("grouping", groupings), getIntOption_("min_features")};
    job.normalization.method = getChoice_("normalization", normalizations);
    if (const std::string path = getPath_("normalization_proteins"); !path.empty())
      job.normalization.constant_proteins = readAccessions(path);
    job.min_values = getIntOption_("min_values");
    job.fdr = getDoubleOption_("fdr");
    return job;
  }

  std::function<void(const Results&, OutputFile&)> StatisticsTool::planMzTab_(const LoadedInput& input) const
  {
    const bool proteins_only = getFlag_("proteins_only");
    const bool extend = detectFileKind(getPath_("in")) == FileKind::MzTab;
    if (proteins_only && (extend || getPath_("out").empty()))
      throw Error(Fault::BadOption, "-proteins_only shortens a new mzTab, so it needs -out and an input that is no mzTab. Leave it out.");
    if (getPath_("out").empty()) return {};
    Provenance provenance{toolName_(), version_, settings_(), *input.table};
    rememberChoices(provenance.design, designOptions_());
    if (extend)
      return [provenance, path = getPath_("in")](const Results& results, OutputFile& out) { extendMzTab(results, provenance, path, out); };
    // The analysis consumes its input, so the writer needs a copy.
    const auto copy = std::make_shared<Measurements>(proteins_only ? input.measurements.withoutRows() : input.measurements);
    copy->removeRows([](const InputBlock& block, int row) { return !block.hasValue(row); });
    return [=](const Results& results, OutputFile& out) { writeMzTab(results, provenance, *copy, !proteins_only, out); };
  }

  void StatisticsTool::execute_(RunLog& log)
  {
    if (std::ranges::all_of(outputOptions_(), [&](const std::string& option) { return getPath_(option).empty(); }))
      throw Error(Fault::MissingOption, "No output was asked for. Give at least one of -{}.", join(outputOptions_(), ", -"));
    const Grouping grouping = getChoice_("grouping", groupings);
    LoadedInput input = load_(usesSharedPeptides_() || grouping == Grouping::Unique || grouping == Grouping::Razor, log);
    if (!input.table)
      throw Error(
          Fault::MissingOption,
          "{} does not say which sample has which condition. Give a -design; 'DiffQuantDesign -in {} -out design.tsv' writes a template.",
          getPath_("in"), getPath_("in"));
    const std::function<void(const Results&, OutputFile&)> mztab_writer = planMzTab_(input);
    const Analysis analysis = analyse_(defineJob_(std::move(input), log), log);
    const Results& results = analysis.results;
    summariseResults(results, getDoubleOption_("fdr"), log);

    std::list<OutputFile> files;
    const auto write = [&](const std::string& option, const std::function<void(OutputFile&)>& writer) {
      if (getPath_(option).empty()) return;
      writer(files.emplace_back(getPath_(option)));
      files.back().finish();
    };
    write("out", [&](OutputFile& out) { mztab_writer(results, out); });
    write("out_csv", [&](OutputFile& out) { writeResultsCsv(results, out); });
    write("out_abundances", [&](OutputFile& out) { writeAbundancesCsv(results, out); });
    for (const auto& output : table_outputs_)
      write(output.first, [&](OutputFile& out) { writeTableCsv(results.diagnostics.at(output.second), out); });
    for (OutputFile& file : files) file.commit();
  }
}
