#pragma once
// The ranked list that GSEA's Preranked tool and fgsea read: a name and a score on each line, with a tab between.

#include <diffquant/base/RunLog.h>
#include <diffquant/io/text/OutputFile.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// The place of the contrast with this label, or of the first if it is empty. @throws Error if there is none.
  [[nodiscard]] int findRankedContrast(const Contrasts& contrasts, const std::string& label);

  /// The tested rows of that contrast. The score is the normal quantile of the p-value
  /// with the sign of the change. Proteins go by their first gene, for which the row with most features speaks.
  [[nodiscard]] Table rankGenes(const Results& results, const std::string& label, RunLog& log);
  void writeRanks(const Table& ranks, OutputFile& out);
}
