#pragma once
// The ranked list that GSEA's Preranked tool and fgsea read: a name and a score on each line, with a tab between.

#include <diffquant/base/RunLog.h>
#include <diffquant/io/text/OutputFile.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// The tested rows of the contrast with this label, or of the first if it is empty. The score is the normal quantile of the p-value
  /// with the sign of the change. Proteins go by their first gene, for which the row with most features speaks.
  /// @throws Error if there is no such contrast, or it has no direction or no tests.
  void writeRanks(const Results& results, const std::string& label, OutputFile& out, RunLog& log);
}
