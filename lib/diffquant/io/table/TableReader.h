#pragma once

#include <diffquant/io/table/TableLines.h>

namespace DiffQuant
{
  /// The rows of a text table.
  class TableReader final : public TableRows
  {
  public:
    /// See TableLines.
    TableReader(const std::string& path, const HeaderTest& is_header) : lines_(path, is_header) {}

    [[nodiscard]] const std::vector<std::string>& header() const override { return lines_.header(); }
    [[nodiscard]] std::string opening() const override { return lines_.opening(); }
    /// Passes over blank rows and repeats of the header.
    bool nextRow() override;
    [[nodiscard]] std::unique_ptr<TableRows> reopen() const override { return std::make_unique<TableReader>(path(), sameHeader_()); }

    [[nodiscard]] std::string_view text(int column) const override { return lines_.line().cells()[column + row_names_]; }
    [[nodiscard]] char usualDecimalMark() const override { return lines_.usualDecimalMark(); }

    [[nodiscard]] const std::string& path() const override { return lines_.source().path(); }
    [[nodiscard]] std::int64_t position() const override { return lines_.lineNumber(); }
    [[nodiscard]] std::string place() const override { return lines_.source().placeOf(position()); }
    [[nodiscard]] double shareRead() const override { return lines_.source().shareRead(); }
    void mentionEncoding(RunLog& log) const override { lines_.source().mentionEncoding(log); }

  private:
    void checkWidth_(std::size_t filled);

    TableLines lines_;
    int row_names_ = 0; ///< 1 if each row starts with a cell that the header lacks, as R writes them.
    bool first_row_ = true;
  };
}
