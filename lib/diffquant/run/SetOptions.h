#pragma once

#include <diffquant/base/Option.h>
#include <diffquant/base/RunLog.h>
#include <diffquant/model/ProteinSets.h>

namespace DiffQuant
{
  struct SetOptions
  {
    std::vector<std::string> files;
    std::vector<int> sizes{5, 500}; ///< The fewest and the most measured members.
  };

  [[nodiscard]] OptionList bindSetOptions(SetOptions& options);

  /// Nothing if no file is named. @throws Error if the options or a file are wrong.
  [[nodiscard]] std::optional<ProteinSets> loadSets(const SetOptions& options, RunLog& log);
}
