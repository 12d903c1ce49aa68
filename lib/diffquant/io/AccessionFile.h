#pragma once

#include <string>
#include <vector>

namespace DiffQuant
{
  /// Accessions with line ends, tabs, commas or semicolons between them; '#' starts a line of comment.
  /// @throws Error if there is none.
  [[nodiscard]] std::vector<std::string> readAccessionFile(const std::string& path);
}
