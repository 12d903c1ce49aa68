#pragma once

#include <diffquant/io/text/Cells.h>
#include <diffquant/io/text/LineReader.h>

#include <functional>

namespace DiffQuant
{
  using HeaderTest = std::function<bool(const std::vector<std::string>&)>;

  /// Titles and blank lines that may stand above a header.
  inline constexpr int most_lines_above_header = 50;

  /// The rows of a table with tabs, commas or semicolons between its cells.
  class TableReader
  {
  public:
    /// Reads up to the first line that passes `is_header` with one of the separators. If none does, header() is empty.
    TableReader(const std::string& path, const HeaderTest& is_header);

    [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
    [[nodiscard]] char separator() const { return separator_; }
    /// The start of the first line, to show what was found instead of a header.
    [[nodiscard]] const std::string& firstLine() const { return first_line_; }

    /// Moves to the next line of any shape; false after the last.
    bool nextLine();
    /// Moves to the next row, passing over blank ones and repeats of the header. @throws Error if it does not fit the header.
    bool nextRow();

    [[nodiscard]] const CellSplitter& line() const { return splitter_; }
    [[nodiscard]] std::string_view text(int column) const { return splitter_.cells()[column + row_names_]; }
    [[nodiscard]] bool isEmpty(int column) const { return text(column).empty(); }
    /// False if the cell is neither a number nor missing.
    bool tryNumber(int column, double& value) { return numbers_.read(text(column), value, lines_.lineNumber()); }
    /// @throws Error if the cell is neither a number nor missing.
    double number(int column);
    /// The message for a cell that is no number.
    [[nodiscard]] std::string notANumber(int column) const;

    [[nodiscard]] const LineReader& source() const { return lines_; }

  private:
    void checkWidth_();

    LineReader lines_;
    CellSplitter splitter_;
    NumberReader numbers_;
    std::vector<std::string> header_;
    std::string first_line_;
    std::string joined_;
    char separator_ = '\t';
    int row_names_ = 0; ///< 1 if each row starts with a cell that the header lacks, as R writes them.
    bool first_row_ = true;
  };
}
