#pragma once

namespace DiffQuant
{
  /// TOPPBase writes to the -log and -write_ini files before a tool gets to see its options.
  /// @throws Error if one of them exists and is named by another argument too, or in the INI file.
  void refuseEarlyOverwrites(int argc, const char** argv);
}
