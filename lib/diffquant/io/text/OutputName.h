#pragma once

#include <diffquant/base/RunLog.h>

#include <span>
#include <string>

namespace DiffQuant
{
  /// `formats` are the usual endings of what is written to `path`, and `option` is what messages call it. An ending that stands for no
  /// format, as workflow systems give them, is fine. That of another format draws a warning.
  /// @throws Error if it is that of a workbook, since no spreadsheet would open the file.
  void checkOutputName(const std::string& path, std::span<const std::string> formats, const std::string& option, RunLog& log);
}
