#pragma once

#include <string_view>

namespace DiffQuant
{
  /// Runs the method of that name (run/Methods.h) as a TOPP tool: reads, analyses and writes. Returns the exit code.
  int runStatisticsTool(std::string_view tool, int argc, const char** argv);
}
