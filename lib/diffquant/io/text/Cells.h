#pragma once

#include <diffquant/io/text/FilledCell.h>

#include <string>
#include <string_view>
#include <vector>

namespace DiffQuant
{
  /// Splits lines into trimmed cells, undoing quotes as in RFC 4180. A quote that does not enclose a whole cell is plain text.
  class CellSplitter
  {
  public:
    /// False if the line ends inside a quoted cell; that quote is then taken for text.
    bool split(std::string_view line, char separator);

    /// Valid as long as the line is, and until the next split.
    [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
    [[nodiscard]] std::vector<std::string> copy() const { return {cells_.begin(), cells_.end()}; }
    /// The number of cells up to the last that is not empty.
    [[nodiscard]] std::size_t filled() const;

  private:
    std::string_view unescape_(std::string_view quoted);

    std::vector<std::string_view> cells_;
    std::string unescaped_;
  };

  /// For a line without quotes: appends those of CellSplitter's cells that are not empty, and returns the number of all. The line begins
  /// at `offset` of the text that the cells refer to.
  std::size_t findFilledCells(std::string_view line, char separator, std::size_t offset, std::vector<FilledCell>& cells);

  /// Whether a cell is one of the many spellings of "no value": empty, NA, NaN, #N/A, null, Filtered and others.
  [[nodiscard]] bool isMissingCell(std::string_view cell);

  /// Reads a number with a decimal point, and nothing after it.
  [[nodiscard]] bool parseNumber(std::string_view cell, double& value);

  /// Reads the numbers of one file, with decimal points or commas, and notices if a reading was a guess.
  class NumberReader
  {
  public:
    /// Files with semicolons come from places that write decimal commas.
    explicit NumberReader(bool semicolons = false) : semicolons_(semicolons) {}

    /// False if the cell is neither a number nor missing. `line` serves to report a doubt.
    bool read(std::string_view cell, double& value, long line);

    /// @throws Error if a cell such as 1,234 was read and the rest of the file does not settle what it means.
    void refuseDoubts(const std::string& path) const;
    /// The message of that error; empty if there is no doubt.
    [[nodiscard]] std::string describeDoubt(const std::string& path) const;

  private:
    struct Mark
    {
      bool is_decimal = false; ///< Some cell proves it.
      bool is_grouping = false;
      std::string doubtful_cell; ///< The first that was read with this mark as decimal, although it might group thousands.
      long doubtful_line = 0;
    };

    bool readMarked_(std::string_view cell, double& value, long line);

    bool semicolons_;
    Mark point_;
    Mark comma_;
  };
}
