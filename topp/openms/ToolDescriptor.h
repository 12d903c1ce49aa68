#pragma once
// What OpenMS knows of its own tools only: how to describe them for KNIME, and where their manual is.

#include <functional>
#include <string>

namespace DiffQuant
{
  /// Whether the word is -write_ctd, or one of the like options for CWL and JSON that OpenMS has from 3.2 on.
  [[nodiscard]] bool asksForDescriptor(const std::string& word);

  /// Calls `topp_main`, which writes a descriptor into the folder only for a tool in OpenMS's list, with the tool put on that list.
  /// Returns its exit code. OpenMS reads the list once, so nothing may have asked for it before.
  [[nodiscard]] int writeToolDescriptor(const std::string& tool, const std::string& option, const std::string& folder,
                                        const std::function<int()>& topp_main);

  /// Calls `topp_main`, which prints the help, and returns its exit code. From 3.1 on, the help links to a page that only OpenMS's own
  /// tools have.
  [[nodiscard]] int printHelpWithOurManual(const std::function<int()>& topp_main);
}
