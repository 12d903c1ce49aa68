#pragma once

#include <diffquant/io/table/TableRows.h>
#include <diffquant/io/text/Cells.h>
#include <diffquant/io/text/LineReader.h>

namespace DiffQuant
{
  /// The lines of a table with tabs, commas or semicolons between its cells, whatever their shape.
  class TableLines
  {
  public:
    /// Reads up to the first line that passes `is_header` with one of the separators. If none does, header() is empty.
    /// Without a test, the header is the first line with several cells into which the next line fits.
    TableLines(const std::string& path, const HeaderTest& is_header);

    [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
    [[nodiscard]] std::string opening() const;
    /// Files with semicolons come from places that write decimal commas.
    [[nodiscard]] char usualDecimalMark() const { return separator_ == ';' ? ',' : '.'; }
    [[nodiscard]] const LineReader& source() const { return lines_; }

    /// Moves to the next line; false after the last.
    bool nextLine();
    [[nodiscard]] const CellSplitter& line() const { return splitter_; }
    /// From 1. The last, if a quoted cell spans several.
    [[nodiscard]] std::int64_t lineNumber() const { return number_; }

  private:
    [[nodiscard]] std::vector<std::string> splitOpening_(std::int64_t first);
    [[nodiscard]] bool headsNextLine_(std::size_t width);
    bool fetch_(std::string_view& line);

    LineReader lines_;
    std::vector<std::string> opening_; ///< The first lines, among which the header is sought.
    std::int64_t number_ = 0;
    CellSplitter splitter_;
    std::vector<std::string> header_;
    std::string joined_;
    char separator_ = '\t';
  };
}
