#pragma once

namespace DiffQuant
{
  /// Asks for the start of the heap to be served in huge pages. In virtual machines, first touching memory in small pages takes as
  /// long as parsing the table that fills it. Without glibc or huge pages it has no effect.
  void preferHugePages();
}
