#pragma once
// From the options on input and design to Measurements, a Design and Contrasts.

#include <diffquant/design/ResolveDesign.h>
#include <diffquant/io/Input.h>
#include <diffquant/run/Settings.h>

namespace DiffQuant
{
  struct LoadedInput
  {
    Measurements measurements;
    std::optional<DesignTable> table; ///< The design that was given, or else the input's own.
  };

  using Reader = std::function<Input(const ReadOptions&, RunLog&)>;

  [[nodiscard]] Options optionsOfReading();
  [[nodiscard]] Options optionsOfDesign();

  /// `all_parents`: see ReadOptions.
  [[nodiscard]] LoadedInput loadInput(const Reader& reader, std::optional<DesignTable> table, const Settings& settings, bool all_parents,
                                      RunLog& log);
  [[nodiscard]] DesignOptions designOptions(const Settings& settings);
  /// @throws Error if they cannot be read, or the design is confounded with one.
  [[nodiscard]] Contrasts contrastsOf(const Design& design, const Settings& settings);
}
