#pragma once

#include <span>
#include <string>

namespace DiffQuant
{
  /// `formats` are the usual endings of what is written to `path`, and `option` is what messages call it. An ending that stands for no
  /// format, as workflow systems give them, is fine. @throws Error if the ending is that of another format.
  void refuseMisleadingName(const std::string& path, std::span<const std::string> formats, const std::string& option);
}
