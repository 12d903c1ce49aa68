#pragma once
// The formats that DiffQuant can name but does not read. Each refusal says what to give instead.

#include <string>
#include <vector>

namespace DiffQuant
{
  /// @throws Error if the path is a folder of Parquet tables.
  void refuseForeignFolder(const std::string& path);

  /// @throws Error if the first bytes, after any gzip, are those of an archive, a database or the like.
  void refuseForeignBytes(const std::string& path, std::string_view start);

  /// @throws Error if this is the header of such a table.
  void refuseForeignTable(const std::string& path, const std::vector<std::string>& header);
}
