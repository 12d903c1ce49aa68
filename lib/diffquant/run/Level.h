#pragma once
// -level and the options on sites.

#include <diffquant/base/Option.h>
#include <diffquant/io/Input.h>

namespace DiffQuant
{
  [[nodiscard]] OptionList bindLevelOptions(LevelOptions& level);

  /// Sets Measurements::level from the options and what the input implies. For the sites of peptides, places them in `sequences`, which
  /// are from annotateFromFasta. @throws Error if the input cannot give that level, or an option on sites would have no effect.
  void settleLevel(Input& input, std::span<const std::string> sequences, const LevelOptions& options, RunLog& log);
}
