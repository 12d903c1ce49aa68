#pragma once
// What each main() calls. The TOPP tools get it from openms/, and the programs without OpenMS from plain/.

#include <diffquant/run/Program.h>

namespace DiffQuant
{
  /// Returns the exit code.
  int runProgram(Program& program, int argc, const char** argv);
  /// The same for the method of that name (run/Methods.h).
  int runStatisticsTool(std::string_view tool, int argc, const char** argv);
}
