#pragma once
// What DiffQuantDesign writes and says.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/DesignTable.h>
#include <diffquant/model/Measurements.h>

#include <optional>

namespace DiffQuant
{
  /// A sample table with a row for every run and channel of the input. What the input's own design says is filled in.
  [[nodiscard]] DesignTable makeDesignTemplate(const Measurements& measurements, const std::optional<DesignTable>& own);

  /// Prints the samples, subjects, plexes and fractions of each condition, and warns of conditions without replicates.
  void reviewConditions(const Design& design, RunLog& log);

  /// Prints the model and the weights of each contrast, and warns if the plexes are confounded with one.
  void reviewModel(const Design& design, const Contrasts& contrasts, RunLog& log);
}
