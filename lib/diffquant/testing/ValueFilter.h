#pragma once
// The user's filter on the number of values: -min_values, -min_share and -min_values_in.

#include <string>

namespace DiffQuant
{
  struct ValueFilter
  {
    int least_values = 0;
    double least_share = 0; ///< Of a condition's samples.
    bool in_any = false;    ///< One of a contrast's conditions is enough.

    [[nodiscard]] bool isActive() const { return least_values > 0 || least_share > 0; }
    /// The values that a condition of this many samples must have.
    [[nodiscard]] int neededOf(int samples) const;
    /// "3 values in each condition".
    [[nodiscard]] std::string describe() const;
  };
}
