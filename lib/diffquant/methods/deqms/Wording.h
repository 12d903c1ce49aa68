#pragma once
// What ProteinDEqMS tells its user.

#include <diffquant/methods/deqms/Options.h>
#include <diffquant/quantify/AppliedNormalization.h>

namespace DiffQuant::Deqms
{
  [[nodiscard]] Reference deqmsPaper();

  /// The `method` column.
  [[nodiscard]] std::string methodName(ProteinTest test);

  void explainPrior(const Moderation& moderation, ProteinTest test, Summary summary, RunLog& log);

  [[nodiscard]] Paragraph describeAnalysis(const Design& model, RowLevel level, const Options& options, Summary summary,
                                           const AppliedNormalization& normalization, const Moderation& moderation);
}
