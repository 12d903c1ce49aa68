#pragma once
// Every condition of a design shapes the variances and the normalisation of every comparison. Pools and blanks do so too unless
// they are called 'Norm' and 'Empty', so they are recognised here by their data.

#include <diffquant/base/RunLog.h>
#include <diffquant/quantify/BulkModels.h>

namespace DiffQuant
{
  /// With two conditions, neither is a bystander, and nothing says which is the odd one.
  [[nodiscard]] bool canCompareConditions(const Design& design);

  /// Warns of each condition whose number of values or whose scatter among replicates is unlike the others'. `abundances` are proteins
  /// by `columns`, normalised.
  void warnOfOddConditions(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design, RunLog& log);
}
