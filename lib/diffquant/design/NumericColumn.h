#pragma once
// Numbers as clinical tables and SDRF files write them: 47, 47Y, 2Y6M, "10 mg", and 1,5 from a spreadsheet.

#include <span>
#include <string>
#include <vector>

namespace DiffQuant
{
  struct NumericColumn
  {
    std::vector<double> values;
    std::string unit;
    int bad_cell = -1;         ///< The first that cannot be read; there are no values then.
    std::string fault;         ///< Completes "'x' is 'y', which ...".
    std::string doubtful_cell; ///< One such as 1.040 that was read with a decimal point, where the others hint at thousands.
  };

  /// Whether a cell is empty, or one of the words for a number that is not known.
  [[nodiscard]] bool lacksNumber(const std::string& cell);

  /// Cells that all have one unit keep their numbers. Ages in the SDRF's notation that mix years, months, weeks and days become years.
  [[nodiscard]] NumericColumn readNumericColumn(std::span<const std::string> cells);
}
