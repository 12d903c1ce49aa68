#pragma once
// What EmpiReQuant tells its user.

#include <diffquant/methods/empire/PairTest.h>
#include <diffquant/quantify/AppliedNormalization.h>

namespace DiffQuant::Empire
{
  [[nodiscard]] Reference empirePaper();

  /// The `method` column.
  [[nodiscard]] std::string methodName(Variant method);

  void warnOfPublishedTest(RunLog& log);

  void explainPair(const PairTest& test, const std::string& label, const Options& options, ShiftRule rule, RunLog& log);

  [[nodiscard]] Paragraph describeAnalysis(const Options& options, const NormalizationPlan& plan, ShiftRule rule,
                                           const AppliedNormalization& normalization);
}
