#pragma once

#include <diffquant/io/table/TableRows.h>
#include <diffquant/io/text/Cells.h>
#include <diffquant/io/text/LineReader.h>
#include <diffquant/io/text/ReadAhead.h>

namespace DiffQuant
{
  /// Lines of a table, split. Only the filled cells are listed: in a table of many plexes nearly all are empty.
  struct alignas(cache_distance) LineBatch
  {
    struct Line
    {
      std::int64_t number = 0; ///< The last, if a quoted cell spans several.
      std::size_t width = 0;   ///< With the empty cells.
      std::size_t end = 0;     ///< Of its `cells`.
    };

    std::string text;
    std::vector<FilledCell> cells;
    std::vector<Line> lines;
    double share_read = 0;
  };

  /// The lines of a table with tabs, commas or semicolons between its cells, whatever their shape.
  class alignas(cache_distance) TableLines
  {
  public:
    /// Reads up to the first line that passes `is_header` with one of the separators. If none does, header() is empty.
    TableLines(const std::string& path, const HeaderTest& is_header);

    [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
    [[nodiscard]] std::string opening() const { return "'" + first_line_ + "'"; }
    [[nodiscard]] bool hasSemicolons() const { return separator_ == ';'; }
    [[nodiscard]] const LineReader& source() const { return lines_; }

    /// Moves to the next line; false after the last.
    bool nextLine();
    [[nodiscard]] const CellSplitter& line() const { return splitter_; }

    /// Overwrites the batch with the next lines; false if they are the last. If it throws, the batch has the lines before the fault.
    bool nextBatch(LineBatch& batch);

  private:
    std::string_view split_(std::string_view line);
    std::size_t appendQuoted_(std::string_view line, LineBatch& batch);

    LineReader lines_;
    CellSplitter splitter_;
    std::vector<std::string> header_;
    std::string first_line_;
    std::string joined_;
    char separator_ = '\t';
  };
}
