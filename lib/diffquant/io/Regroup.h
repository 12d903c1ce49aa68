#pragma once

#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// The design says whether a table of our own is isobaric, and which of its columns were measured together. An mzTab of such a table
  /// has what the first design said. This arranges it as the table would have been read with `run_of_column` (see ReadOptions).
  /// Returns whether anything changed; other inputs never do.
  bool regroupColumns(Measurements& measurements, const std::function<std::string(const std::string&)>& run_of_column);
}
