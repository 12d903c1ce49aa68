#pragma once

#include <diffquant/model/Experiment.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// Says in the results what their rows are. Peptides and sites get their proteins' accessions, the columns that name them, and the
  /// opening of the methods paragraph.
  void describeRows(const Experiment& experiment, Results& results);

  /// The sentence that ends this opening.
  [[nodiscard]] std::string describeLevel(RowLevel level);
}
