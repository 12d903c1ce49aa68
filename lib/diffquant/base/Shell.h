#pragma once

#include <string>

namespace DiffQuant
{
  /// For advice that the user will type: the text as a shell takes it for one argument.
  [[nodiscard]] std::string asShellArgument(const std::string& text);
}
