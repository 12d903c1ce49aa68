#pragma once

#include <diffquant/methods/Method.h>

#include <memory>

namespace DiffQuant
{
  /// Every method with its defaults.
  [[nodiscard]] std::vector<std::unique_ptr<Method>> makeMethods();

  /// @throws std::invalid_argument if no tool has this name.
  [[nodiscard]] std::unique_ptr<Method> makeMethod(std::string_view tool);
}
