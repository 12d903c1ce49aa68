#pragma once
// From the options on input and design to Measurements, a Design and Contrasts. DiffQuantDesign shares these with the methods.

#include <diffquant/io/Input.h>
#include <diffquant/run/DesignOptions.h>

namespace DiffQuant
{
  struct LoadedInput
  {
    Measurements measurements;
    std::optional<DesignTable> table;       ///< The design that was given, or else the input's own.
    std::optional<DesignTable> own_table;   ///< The input's.
    bool regrouped = false;                 ///< See regroupColumns.
    std::optional<ProteinChanges> proteome; ///< See Input.
    KeptColumns kept;
    TablesInMemory tables; ///< For the options that are read later.
  };

  using Reader = std::function<Input(const ReadOptions&, RunLog&)>;

  [[nodiscard]] OptionList bindReadOptions(ReadOptions& reading);

  [[nodiscard]] LoadedInput loadInput(const Reader& reader, std::optional<DesignTable> table, ReadOptions options,
                                      const DesignOptions& design, RunLog& log);

  /// Resolves the input's table, which it must have, and blanks the values that the user has declared to be gaps.
  [[nodiscard]] Design applyDesign(LoadedInput& input, const ReadOptions& reading, const DesignOptions& options, RunLog& log);

  /// Whether `design`, from applyDesign, describes the study as the input's own design did. Results that the input holds are of that one.
  [[nodiscard]] bool keepsOwnDesign(const LoadedInput& input, const Design& design, const DesignOptions& options);
}
