#pragma once

#include <diffquant/quantify/BulkComparison.h>
#include <diffquant/stats/CommonValue.h>

namespace DiffQuant
{
  /// The proteins' changes in one comparison, and the change that most of them share; all in log2.
  struct BulkChange : BulkComparison
  {
    std::vector<int> proteins; ///< The rows in which it can be estimated and tested.
    std::vector<double> changes;
    std::vector<double> errors;
    CommonValue common;

    /// The same peak, as the proteins at these places of `proteins` show it.
    [[nodiscard]] CommonValue commonAmong(std::span<const int> places) const
    {
      return findCommonValueNear(common.value, pick(changes, places), pick(errors, places));
    }
  };
}
