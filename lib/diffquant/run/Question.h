#pragma once
// Whether a method can answer what is asked of a design, and with which model.

#include <diffquant/methods/Method.h>

namespace DiffQuant
{
  /// Decides whether the subjects are random. The default `tool` can answer everything.
  /// @throws Error, which says why and what would do, if the tool or the design cannot answer one of the contrasts.
  void settleModel(Design& design, const Contrasts& contrasts, const ToolInfo& tool, RunLog& log);

  /// For the adjustment with a proteome. @throws Error if the tool has no standard errors that agree with its test.
  void checkStandardErrors(const ToolInfo& tool);

  /// @throws Error if a threshold is asked for and the tool cannot test against one.
  void checkThreshold(double min_log2fc, const ToolInfo& tool);
}
