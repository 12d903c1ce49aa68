#pragma once

#include "Tool.h"

#include <diffquant/io/Input.h>
#include <diffquant/prepare/ResolveDesign.h>

namespace DiffQuant
{
  struct LoadedInput
  {
    Measurements measurements;
    std::optional<DesignTable> table; ///< From -design, or else the input's own.
  };

  /// A tool that reads an input and its design, with the options that this takes.
  class InputTool : public Tool
  {
  protected:
    using Tool::Tool;

    void registerInputs_();
    void registerDesignOptions_();
    void registerReadingOptions_();

    /// `all_parents`: see ReadOptions.
    [[nodiscard]] LoadedInput load_(bool all_parents, RunLog& log) const;
    [[nodiscard]] DesignOptions designOptions_() const;
    /// @throws Error if they cannot be read, or the design is confounded with one.
    [[nodiscard]] Contrasts contrasts_(const Design& design) const;
  };
}
