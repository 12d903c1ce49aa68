#pragma once
// What ProteinDEqMS fits, what it refuses to, and the words for it.

#include <diffquant/methods/deqms/Deqms.h>

namespace DiffQuant
{
  [[nodiscard]] bool comparesTwoGroups(ProteinTest test);
  /// The `method` column.
  [[nodiscard]] std::string methodName(ProteinTest test);

  /// @throws Error if an option would have no effect, or the test cannot honour it.
  void checkDeqmsOptions(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const DeqmsOptions& options);

  /// None in place of Auto for a handful of proteins, whose own differences and scatter would be levelled away.
  [[nodiscard]] Normalization chooseNormalization(const Catalog& catalog, const NormalizationOptions& options, RunLog& log);

  /// The design of the tested samples, with the plexes as a block unless that is confounded with the contrasts.
  /// @throws Error if it is, and the summary has erased the differences between plexes.
  [[nodiscard]] Design chooseModel(const Design& design, const Contrasts& contrasts, ProteinTest test, ProteinSummary summary, RunLog& log);

  /// For a manuscript's methods section.
  [[nodiscard]] std::string describeDeqms(const Design& model, const DeqmsOptions& options, ProteinSummary summary);
}
