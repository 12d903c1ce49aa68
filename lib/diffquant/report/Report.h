#pragma once
// The HTML report. The page itself is in share/report; this layer computes what it shows.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/DesignTable.h>
#include <diffquant/model/Results.h>
#include <diffquant/prepare/Prepare.h>

namespace DiffQuant::Report
{
  /// What the report says about a run besides its results.
  struct Invocation
  {
    std::string tool;
    std::string version;
    std::vector<std::string> inputs;   ///< Paths, the quantified data first. The page, which may be mailed, shows no folders.
    std::vector<std::string> settings; ///< "name = value"
    DesignTable design;
    double fdr = missing;
    std::vector<std::string> run_names; ///< As the input has them, perhaps with their folders.
    std::string title;                  ///< Empty for the usual one.
    std::vector<std::string> highlight; ///< The genes or accessions to label.
  };

  /// Bytes of data at which the page stops taking more of each kind. They are filled in this order, and each counts those before.
  struct Budget
  {
    std::size_t contrasts = 8'500'000;
    std::size_t set_members = 10'500'000;
    std::size_t abundances = 12'000'000;
    std::size_t features = 13'500'000;
  };

  /// All that the page shows, as JSON that is safe inside a script element. Its shape is `ReportData` in share/report/types.d.ts.
  [[nodiscard]] std::string reportData(const Results& results, const Study& study, const RunLog& log, const Invocation& run,
                                       const Budget& budget = {});

  /// The whole page.
  [[nodiscard]] std::string renderReport(const Results& results, const Study& study, const RunLog& log, const Invocation& run);
}
