#pragma once
// What DiffQuantDesign says, and the checks that the other tools share with it.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>

namespace DiffQuant
{
  /// Prints the samples, subjects, plexes and fractions of each condition, the model, and the weights of each contrast.
  void explainDesign(const Design& design, const Contrasts& contrasts, RunLog& log);

  /// The checks that every tool makes: warns of conditions without replicates, of contrasts that are confounded with the plexes,
  /// and of two sets of reagents that the model lacks.
  void reviewDesign(const Design& design, const Contrasts& contrasts, RunLog& log);
}
