#pragma once
// What TMTMixedModel tells its user.

#include <diffquant/methods/tmt/Diagnostics.h>
#include <diffquant/methods/tmt/Options.h>
#include <diffquant/quantify/AppliedNormalization.h>

namespace DiffQuant::Tmt
{
  [[nodiscard]] Reference msstatsTmtPaper();

  /// The `method` column.
  [[nodiscard]] std::string methodName(const Options& options);

  /// Says how the design was understood, and warns of what looks like a mistake.
  void explainDesign(const Experiment& experiment, const Layout& layout, const Options& options, bool link_runs, RunLog& log);

  void explainModel(const Layout& layout, RunLog& log);

  /// Counts the proteins per model and per caution.
  void explainFits(const StudyFits& fits, const Options& options, RunLog& log);

  [[nodiscard]] Paragraph describeAnalysis(const Layout& layout, const Options& options, const AppliedNormalization& normalization,
                                           bool linked_runs, const Moderation& moderation);
}
