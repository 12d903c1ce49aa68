#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/RankWriter.h>
#include <diffquant/io/xlsx/StudyWorkbook.h>
#include <diffquant/report/Folders.h>
#include <diffquant/report/Highlights.h>
#include <diffquant/report/Manuscript.h>
#include <diffquant/report/Page.h>
#include <diffquant/review/Findings.h>
#include <diffquant/run/Outputs.h>

namespace DiffQuant
{
  namespace
  {
    /// It has the report's warnings of odd samples, whether or not there is a report.
    std::vector<WorkbookNote> notesOfWorkbook(const FinishedRun& run, RunLog log)
    {
      const Results& results = run.analysis.results;
      log.on_message = nullptr;
      warnOfOddSamples(results, Suspicion::All, log);
      std::vector<WorkbookNote> notes{{"Methods", Report::draftMethods(results, run.invocation)}};
      for (const RunLog::Message& message : log.messages())
        if (message.severity == RunLog::Severity::Warning) notes.push_back({"Warning", message.text});
      for (const std::string& line : run.analysis.summary) notes.push_back({"Summary", line});
      for (const RunLog::Removal& removal : log.removals())
        notes.push_back({"Left out", fmt::format("{}: {}.", removal.amount(), removal.reason)});
      for (const Reference& work : results.description.references())
        notes.push_back({"Reference", fmt::format("{}. {}. {}. doi:{}", work.authors, work.title, work.source, work.doi)});
      notes.push_back({"Settings", join(run.invocation.settings, "; ")});
      return notes;
    }

    void writeWorkbookOf(const FinishedRun& run, OutputFile& out, RunLog& log)
    {
      const Results& results = run.analysis.results;
      const Report::FolderRemover without_folders(run.invocation, results.design.conditions);
      writeWorkbook(results, {run.invocation.fdr, notesOfWorkbook(run, log), without_folders}, out);
    }
  }

  void Output::write(const FinishedRun& run, OutputFile& out, RunLog& log) const
  {
    if (writer) return writer(run, out, log);
    CsvWriter csv(out);
    tabulate(run, csv, log);
  }

  std::vector<Output> listCommonOutputs()
  {
    using Run = const FinishedRun&;
    return {
        {.name = "mztab",
         .option = "out",
         .format = "mzTab",
         .description = "Results as mzTab, which the next tool takes without a design.",
         .writer = [](Run run, OutputFile& out, RunLog& log) { run.mztab(run.analysis, out, log); }},
        {.name = "tests",
         .option = "out_csv",
         .format = "csv",
         .description = "Results as a table, one row per protein and contrast.",
         .tabulate = [](Run run, TableSink& out, RunLog&) { tabulateTests(run.analysis.results, out); }},
        {.name = "abundances",
         .option = "out_abundances",
         .format = "csv",
         .description = "The normalised log2 abundance of each protein in each sample.",
         .tabulate = [](Run run, TableSink& out, RunLog&) { tabulateAbundances(run.analysis.results, out); }},
        {.name = "corrected",
         .option = "out_corrected",
         .format = "csv",
         .description =
             "The log2 abundances without the effects of plexes, blocks, covariates and hidden factors. For plots, not for further tests.",
         .tabulate = [](Run run, TableSink& out, RunLog& log) { tabulateCorrected(run.analysis.results, out, log); }},
        {.name = "sets",
         .option = "out_sets",
         .format = "csv",
         .description = "The tests of -in_sets, one row per set and contrast.",
         .tabulate = [](Run run, TableSink& out, RunLog&) { tabulateSets(run.analysis.results, out); }},
        {.name = "ranks",
         .option = "out_ranks",
         .format = "tsv",
         .description = "Genes ranked by their evidence, from up to down, for GSEA and fgsea; GSEA wants the ending .rnk.",
         .tabulate = [](Run run, TableSink& out, RunLog& log) { tabulate(rankGenes(run.analysis.results, run.ranks_contrast, log), out); },
         .writer = [](Run run, OutputFile& out,
                      RunLog& log) { writeRanks(rankGenes(run.analysis.results, run.ranks_contrast, log), out); }},
        {.name = "xlsx",
         .option = "out_xlsx",
         .format = "xlsx",
         .description = "A workbook to hand over: a row per protein, the abundances, the sets, the design and the methods.",
         .writer = writeWorkbookOf},
        {.name = "report",
         .option = "out_report",
         .format = "html",
         .description = "One page with the results, checks of data and model, and a methods paragraph. Opens offline.",
         .writer = [](Run run, OutputFile& out, RunLog& log) { out << renderReport(run, log); }},
        {.name = "removed",
         .option = "out_removed",
         .format = "csv",
         .description = "What each filter removed, protein by protein.",
         .tabulate = [](Run, TableSink& out, RunLog& log) { tabulateRemovals(log, out); },
         .advanced = true}};
  }

  std::vector<Output> listOwnOutputs(const ToolInfo& tool)
  {
    std::vector<Output> outputs;
    outputs.reserve(tool.outputs.size());
    for (const TableOutput& own : tool.outputs)
      outputs.push_back({.name = own.option.substr(own.option.find('_') + 1),
                         .option = own.option,
                         .format = "csv",
                         .description = own.description,
                         .tabulate = [table = own.table](const FinishedRun& run, TableSink& out, RunLog&) {
                           tabulate(run.analysis.results.diagnostics.at(table).table, out);
                         }});
    return outputs;
  }

  std::string renderReport(const FinishedRun& run, RunLog& log)
  {
    requireReport();
    warnOfOddSamples(run.analysis.results, Suspicion::All, log);
    Report::warnOfUnknownHighlights(run.analysis.results, run.invocation.highlight, log);
    return Report::renderReport(run.analysis.results, run.analysis.study, log, run.invocation);
  }

  void requireReport()
  {
    if (Report::page_before_data.empty())
      throw Error(Fault::BadOption, "This DiffQuant was built without Vega, which draws the report. Leave out -out_report, or build it "
                                    "again where npm or Debian's libjs-vega is installed.");
  }
}
