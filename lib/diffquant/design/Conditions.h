#pragma once
// The condition of each row of a design, and what may be wrong with the conditions' names.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/DesignTable.h>

#include <span>

namespace DiffQuant
{
  inline constexpr const char* default_reference = "Norm";
  inline constexpr const char* empty_channel = "Empty";

  /// The condition of each row, from these columns. A reference or empty channel is one whatever its other condition columns say.
  /// A column whose slope is tested names no other conditions, and without any column the condition is "all".
  [[nodiscard]] std::vector<std::string> conditionOfRows(const DesignTable& table, const std::vector<int>& columns,
                                                         const std::string& reference);

  /// Those of the `columns` that are not slopes.
  [[nodiscard]] std::vector<int> findNamingColumns(const DesignTable& table, std::vector<int> columns);

  /// Says which rows are references or empty by an SDRF's own columns for that.
  void announceSdrfRoles(const DesignTable& table, const std::vector<int>& columns, RunLog& log);

  /// Whether the row's cell in one of the naming `columns` is no condition. Beside another factor, 'not applicable' is one: the dose of
  /// an untreated control.
  [[nodiscard]] bool lacksCondition(const DesignTable& table, int row, int column, std::span<const int> columns);

  /// Warns of placeholders and near twins among the cells of the tested `rows`.
  void reviewConditionCells(const DesignTable& table, std::span<const int> rows, std::span<const int> columns, RunLog& log);
}
