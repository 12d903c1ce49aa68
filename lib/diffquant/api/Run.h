#pragma once

#include <diffquant/run/Loading.h>

#include <DiffQuant/DiffQuant.h>

namespace DiffQuant::Api
{
  /// What every analyse() does, whatever its input.
  class Run
  {
  public:
    [[nodiscard]] static Outcome analyse(Tool tool, const Reader& reader, const std::string& design, const Options& options);
  };
}
