#pragma once

#include <string>
#include <vector>

namespace DiffQuant
{
  /// A design as the user wrote it, as one flat table: a row per run, or per run and channel.
  struct DesignTable
  {
    std::string source; ///< The file's name, for messages.
    std::vector<std::string> columns;
    std::vector<std::vector<std::string>> rows;
    std::vector<int> lines; ///< Of each row in the file; empty if the rows were gathered from an input.

    // The choices that an earlier tool stored with the table. They hold unless the user gives others.
    std::string sample_column;          ///< Empty if the usual headers name the runs.
    std::vector<std::string> selection; ///< COLUMN=VALUE.
    std::vector<std::string> condition_columns;
    std::string reference;
    std::string subjects;
    std::vector<std::string> dropped;
    std::vector<std::string> slopes;
    bool slopes_by_condition = false;
    bool ratios = false;

    /// "design.tsv, line 4".
    [[nodiscard]] std::string place(int row) const
    {
      return lines.empty() ? source + ", design row " + std::to_string(row + 1) : source + ", line " + std::to_string(lines[row]);
    }
  };
}
