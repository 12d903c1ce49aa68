#pragma once
// The text of mzTab 1.0: lines, cells and parameters.

#include <diffquant/io/text/Cells.h>
#include <diffquant/io/text/LineReader.h>

namespace DiffQuant
{
  /// The lines of an mzTab file as cells, also after a spreadsheet has quoted and padded them.
  class MzTabLines
  {
  public:
    explicit MzTabLines(const std::string& path) : lines_(path) {}

    /// Passes over blank lines; false after the last. @throws Error if a row has no header or does not fit it.
    bool next();

    /// MTD, PRH, PRT, ...
    [[nodiscard]] std::string_view kind() const { return cells_.front(); }
    /// With the kind first. A row has as many as its header, and a metadata line at least three.
    [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
    [[nodiscard]] const LineReader& source() const { return lines_; }

  private:
    void split_(std::string_view line);

    LineReader lines_;
    CellSplitter splitter_;
    std::vector<std::string_view> cells_;
    std::vector<std::string> unquoted_;
    char separator_ = '\0';
    std::string_view row_kind_; ///< What the last header announces.
    std::size_t width_ = 0;
  };

  /// [label, accession, name, value]
  struct MzTabParameter
  {
    std::string name;
    std::string value;
  };

  [[nodiscard]] MzTabParameter parseParameter(std::string_view cell);

  /// The n of `prefix[n]suffix`; 0 if the text has another form.
  [[nodiscard]] int indexIn(std::string_view text, std::string_view prefix, std::string_view suffix = "");

  /// Text for a cell: on one line, without tabs, and `null` if there is none.
  [[nodiscard]] std::string plainCell(std::string_view text);
  /// That text as it is written. One that starts with a quote is put in quotes, since spreadsheets and our reader take a pair off.
  [[nodiscard]] std::string textCell(std::string_view text);
  /// Undoes that.
  [[nodiscard]] std::string unquoteCell(std::string_view cell);
  [[nodiscard]] std::string numberCell(double value, int digits = 10);
  /// The cells as one line, with its end.
  [[nodiscard]] std::string joinCells(std::span<const std::string_view> cells);

  /// Any texts as one parameter value: with '|' between, and percent escapes for what mzTab or a spreadsheet would misread.
  [[nodiscard]] std::string encodeFields(const std::vector<std::string>& fields);
  [[nodiscard]] std::vector<std::string> decodeFields(std::string_view value);
}
