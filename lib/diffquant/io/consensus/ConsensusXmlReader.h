#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// Streams the file, keeping only intensities, peptides and proteins. It does not validate: most genuine files fail the schema.
  [[nodiscard]] Measurements readConsensusXml(const std::string& path, RunLog& log);
}
