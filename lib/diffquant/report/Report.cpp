#include <diffquant/report/Page.h>
#include <diffquant/report/Report.h>

namespace DiffQuant::Report
{
  std::string renderReport(const Results& results, const Study& study, const RunLog& log, const Invocation& run)
  {
    return std::string(page_before_data).append(reportData(results, study, log, run)).append(page_after_data);
  }
}
