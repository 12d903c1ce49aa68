#pragma once

#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// The design says whether a table of one's own is isobaric, and which of its columns were measured together: see runOfColumn. This
  /// gives each such run a block. An mzTab of such a table has the blocks of its first design, which are undone.
  /// Returns whether anything changed; other inputs never do.
  bool regroupColumns(Measurements& measurements, const std::function<std::string(const std::string&)>& run_of_column, RunLog& log);
}
