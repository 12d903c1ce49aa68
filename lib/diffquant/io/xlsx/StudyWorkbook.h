#pragma once
// The workbook of -out_xlsx, for a reader who has no manual.

#include <diffquant/io/text/OutputFile.h>
#include <diffquant/model/Results.h>
#include <diffquant/prepare/Prepare.h>

namespace DiffQuant
{
  /// A row of the sheet "Methods".
  struct WorkbookNote
  {
    std::string topic;
    std::string text;
  };

  struct WorkbookContext
  {
    double fdr = 0;
    std::vector<WorkbookNote> notes;
    std::function<std::string(std::string_view)> without_folders; ///< The workbook is mailed, and folders tell of users and patients.
  };

  /// Before the analysis. @throws Error if a sheet could exceed Excel's limits.
  void checkWorkbookSize(const Study& study, int contrasts, int sets);

  void writeWorkbook(const Results& results, const WorkbookContext& context, OutputFile& out);
}
