#pragma once
// Numbers that stand for "no value": the placeholders of some programs, and what an earlier step has filled the gaps with.

#include <diffquant/prepare/ColumnSurvey.h>

namespace DiffQuant
{
  /// The option -missing_values. Each entry is a number on the input's scale; `sample` for each sample's ColumnSurvey::filler; or
  /// `row` for each row's least value, where it repeats. @throws Error for another entry.
  void blankFilledGaps(Measurements& measurements, const Design& design, std::span<const std::string> entries, RunLog& log);

  /// Blanks a value that can only be a placeholder: 1 among thousands, or a floor far below everything else. Placeholders up to
  /// `spared` stay. Returns whether there was one.
  bool blankPlaceholder(Measurements& measurements, std::span<const ColumnSurvey> columns, double spared, RunLog& log);

  /// Warns of values that are too common to be measurements, and says how to read them as missing.
  void warnOfFilledGaps(const Measurements& measurements, std::span<const ColumnSurvey> columns, double spared, RunLog& log);
}
