#pragma once
// What DiffQuantDesign writes and says, and the checks that the other tools share with it.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/DesignTable.h>
#include <diffquant/model/Measurements.h>

#include <optional>

namespace DiffQuant
{
  /// A sample table with a row for every run and channel of the input. What the input's own design says is filled in, with the
  /// conditions as they were read.
  [[nodiscard]] DesignTable makeDesignTemplate(const Measurements& measurements, const std::optional<DesignTable>& own);

  /// Prints the samples, subjects, plexes and fractions of each condition, the model, and the weights of each contrast.
  void explainDesign(const Design& design, const Contrasts& contrasts, RunLog& log);

  /// The checks that every tool makes: warns of conditions without replicates, of contrasts that are confounded with the plexes,
  /// and of two sets of reagents that the model lacks.
  void reviewDesign(const Design& design, const Contrasts& contrasts, RunLog& log);
}
