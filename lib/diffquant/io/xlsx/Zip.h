#pragma once

#include <span>
#include <string>

namespace DiffQuant
{
  struct ZipEntry
  {
    std::string name;
    std::string content;
  };

  /// The bytes of an archive. Its files have a fixed date, so that the same entries give the same bytes.
  [[nodiscard]] std::string zipped(std::span<const ZipEntry> entries);
}
