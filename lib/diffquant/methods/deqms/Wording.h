#pragma once
// What ProteinDEqMS tells its user.

#include <diffquant/methods/deqms/Options.h>
#include <diffquant/quantify/Levelling.h>

namespace DiffQuant::Deqms
{
  [[nodiscard]] Reference deqmsPaper();

  /// The `method` column.
  [[nodiscard]] std::string methodName(ProteinTest test);

  /// Warns that the plexes cannot enter the model. @throws Error if the summary has erased the differences between them.
  void explainConfoundedPlexes(const std::string& contrasts, Summary summary, bool replicate_plexes, RunLog& log);
  void describeAcrossPlexes(const Design& model, Paragraph& paragraph);

  void explainPrior(const Moderation& moderation, ProteinTest test, Summary summary, RunLog& log);

  [[nodiscard]] Paragraph describeAnalysis(const Design& model, RowLevel level, const Options& options, Summary summary,
                                           const Levelling& levelling, const Moderation& moderation);
}
