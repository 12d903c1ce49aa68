#pragma once

#include <diffquant/io/table/TableRows.h>
#include <diffquant/io/text/Cells.h>
#include <diffquant/io/text/LineReader.h>

namespace DiffQuant
{
  /// Titles and blank lines that may stand above a header.
  inline constexpr int most_lines_above_header = 50;

  /// The rows of a table with tabs, commas or semicolons between its cells.
  class TableReader final : public TableRows
  {
  public:
    /// Reads up to the first line that passes `is_header` with one of the separators. If none does, header() is empty.
    TableReader(const std::string& path, const HeaderTest& is_header);

    [[nodiscard]] const std::vector<std::string>& header() const override { return header_; }
    [[nodiscard]] std::string opening() const override { return "'" + first_line_ + "'"; }

    /// Moves to the next line of any shape; false after the last.
    bool nextLine();
    [[nodiscard]] const CellSplitter& line() const { return splitter_; }
    /// Passes over blank rows and repeats of the header.
    bool nextRow() override;

    [[nodiscard]] bool hasSemicolons() const override { return separator_ == ';'; }

    [[nodiscard]] const std::string& path() const override { return lines_.path(); }
    [[nodiscard]] std::int64_t position() const override { return lines_.lineNumber(); }
    [[nodiscard]] std::string place() const override { return lines_.place(); }
    [[nodiscard]] double shareRead() const override { return lines_.shareRead(); }
    void mentionEncoding(RunLog& log) const override { lines_.mentionEncoding(log); }

  private:
    [[nodiscard]] std::string_view readText_(int column) const override { return splitter_.cells()[column + row_names_]; }
    bool readNumber_(int column, double& value) override { return numbers_.read(text(column), value, lines_.lineNumber()); }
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
