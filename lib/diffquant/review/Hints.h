#pragma once
// Columns of the design that the model does not use, although the samples differ by them.

#include <diffquant/review/SampleSpace.h>

namespace DiffQuant
{
  /// A sentence for each, with the option that would use it. `components` are those of the samples of `design`, which are all tested,
  /// without plexes and blocks.
  [[nodiscard]] std::vector<std::string> hintAtUnusedColumns(const Design& design, const PrincipalComponents& components);
}
