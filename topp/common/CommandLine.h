#pragma once
// The command line as TOPP reads it. Both frames check it here, so that a slip gets the same message from either.

#include <diffquant/base/Option.h>

#include <map>
#include <span>

namespace DiffQuant
{
  struct CommandLine
  {
    std::map<std::string, Option::Values> values; ///< By option. Of one that is repeated, the first.
    std::vector<std::string> repeated;
    std::vector<std::string> of_topp; ///< The names of those that only OpenMS provides, such as "ini".
  };

  /// @throws Error for an option that is neither among `options` nor TOPP's, and for values that do not suit theirs.
  [[nodiscard]] CommandLine parseCommandLine(std::span<const std::string> words, const OptionList& options, const std::string& tool);

  [[nodiscard]] bool asksForHelp(std::span<const std::string> words);
}
