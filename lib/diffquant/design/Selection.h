#pragma once
// -select: the part of a study that is analysed.

#include <diffquant/design/RunMatching.h>

namespace DiffQuant
{
  /// Adds terms COLUMN=VALUE to the table's selection, in place of those that it has for the same columns.
  /// @throws Error, with the choices, if the table lacks a column.
  void addToSelection(DesignTable& table, std::span<const std::string> terms);

  /// For each row, whether it has one of the selected values in each of the selected columns.
  /// @throws Error, with the choices, if no row has one of the values.
  [[nodiscard]] std::vector<bool> findSelectedRows(const DesignTable& table);

  /// "'tissue' is 'liver' or 'lung', and 'sex' is 'f'".
  [[nodiscard]] std::string describeSelection(const DesignTable& table);

  /// Takes out the matches that are not selected, and counts them. The rows that `serves` marks, references and empty channels, go with the
  /// tested samples of their file. @throws Error if none of these is left.
  void applySelection(std::vector<MatchedEntry>& matches, const DesignTable& table, const std::vector<bool>& serves,
                      const Measurements& measurements, RunLog& log);
}
