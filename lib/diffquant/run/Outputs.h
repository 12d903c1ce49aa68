#pragma once
// The one list of what an analysis can give. The tools make an option of each entry, and the library a table or a file.

#include <diffquant/io/ResultTables.h>
#include <diffquant/report/Report.h>
#include <diffquant/run/MzTabPlan.h>

namespace DiffQuant
{
  /// All that the outputs are made from.
  struct FinishedRun
  {
    Analysis analysis;
    Report::Invocation invocation;
    MzTabWriter mztab; ///< Empty if none was planned.
    std::string ranks_contrast;
  };

  /// The log that its functions get is that of the run.
  struct Output
  {
    std::string name; ///< In the library.
    std::string option;
    std::string format;
    std::string description;
    std::function<void(const FinishedRun&, TableSink&, RunLog&)> tabulate; ///< If it is a table.
    std::function<void(const FinishedRun&, OutputFile&, RunLog&)> writer;  ///< If the file is not that table as CSV.
    bool advanced = false;

    void write(const FinishedRun& run, OutputFile& out, RunLog& log) const;
  };

  /// Those of every tool. The report comes after all that add to the log.
  [[nodiscard]] std::vector<Output> listCommonOutputs();
  [[nodiscard]] std::vector<Output> listOwnOutputs(const ToolInfo& tool);

  /// The page of -out_report, which adds its warnings of odd samples to the log.
  [[nodiscard]] std::string renderReport(const FinishedRun& run, RunLog& log);
  /// @throws Error if this build has no Vega, and so no report.
  void requireReport();
}
