#pragma once

#include <string>

namespace DiffQuant
{
  /// Such as "1.0.0".
  [[nodiscard]] std::string version();
}
