#pragma once
// What PeptideSharedLRT tells its user.

#include <diffquant/methods/pepa/Diagnostics.h>
#include <diffquant/quantify/AppliedNormalization.h>

namespace DiffQuant::Pepa
{
  [[nodiscard]] Reference pepaPaper();

  /// The `method` column.
  [[nodiscard]] std::string methodName(Variant method);

  /// Says how the proteins hang together, and warns if none does or the test is a published one.
  void explainSharing(std::span<const ComponentSize> components, const Design& design, Variant method, RunLog& log);

  [[nodiscard]] Paragraph describeAnalysis(const Design& design, const Options& options, const AppliedNormalization& normalization);
}
