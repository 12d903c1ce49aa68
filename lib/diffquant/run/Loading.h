#pragma once
// From the options on input and design to Measurements, a Design and Contrasts. DiffQuantDesign shares these with the methods.

#include <diffquant/base/Option.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/design/ResolveDesign.h>
#include <diffquant/io/Input.h>

namespace DiffQuant
{
  struct LoadedInput
  {
    Measurements measurements;
    std::optional<DesignTable> table; ///< The design that was given, or else the input's own.
  };

  using Reader = std::function<Input(const ReadOptions&, RunLog&)>;

  [[nodiscard]] OptionList bindReadOptions(ReadOptions& reading);
  [[nodiscard]] OptionList bindDesignOptions(DesignOptions& design, ContrastOptions& contrasts);

  [[nodiscard]] LoadedInput loadInput(const Reader& reader, std::optional<DesignTable> table, ReadOptions options, RunLog& log);

  /// @throws Error if they cannot be read, or the design is confounded with one.
  [[nodiscard]] Contrasts contrastsOf(const Design& design, const ContrastOptions& options);
}
