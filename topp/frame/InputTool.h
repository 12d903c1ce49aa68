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
    void registerReadingOptions_(const OptionList& options);

    [[nodiscard]] LoadedInput load_(const ReadOptions& reading, const DesignOptions& design, RunLog& log) const;

  private:
    bool read_with_openms_ = false;
  };
}
