#pragma once

#include <diffquant/model/DesignTable.h>

namespace DiffQuant
{
  /// Reads a sample table, an SDRF, or an OpenMS design, whose two tables it joins; as text or as .xlsx.
  [[nodiscard]] DesignTable readDesignFile(const std::string& path);
}
