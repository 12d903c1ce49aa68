#pragma once
// For programs that hold their data in OpenMS's classes. Link to DiffQuant::OpenMS.

#include <DiffQuant/DiffQuant.h>

namespace OpenMS
{
  class ConsensusMap;
}

namespace DiffQuant::Api
{
  /// Runs a tool on a map in memory, with the design in the file `design`. @throws Error
  [[nodiscard]] Outcome analyse(Tool tool, const OpenMS::ConsensusMap& map, const std::string& design, const Options& options = {});
}
