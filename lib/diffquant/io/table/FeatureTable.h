#pragma once

#include <diffquant/io/Input.h>

namespace DiffQuant
{
  /// Reads a table in any of the tableFormats().
  [[nodiscard]] Input readFeatureTable(const std::string& path, const ReadOptions& options, RunLog& log);
}
