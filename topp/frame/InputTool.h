#pragma once

#include "Tool.h"

#include <diffquant/run/Loading.h>

namespace DiffQuant
{
  /// A tool that reads an input and its design, with the options that this takes.
  class InputTool : public Tool
  {
  protected:
    using Tool::Tool;

    void registerInputs_();
    void registerReadingOptions_();

    /// `all_parents`: see ReadOptions.
    [[nodiscard]] LoadedInput load_(bool all_parents, RunLog& log) const;
  };
}
