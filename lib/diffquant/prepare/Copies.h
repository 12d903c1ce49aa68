#pragma once

#include <diffquant/model/Design.h>
#include <diffquant/model/Experiment.h>

#include <set>

namespace DiffQuant
{
  /// The pairs of samples that are one measurement: all their values agree up to a factor, in whichever runs; or four fifths of those
  /// that both have in one run are equal. Empty channels and samples with few values are not compared.
  [[nodiscard]] std::set<std::pair<int, int>> findCopies(const Experiment& experiment, const Design& design);
}
