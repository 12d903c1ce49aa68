#pragma once

#include <diffquant/io/table/TableLines.h>

#include <array>

namespace DiffQuant
{
  /// The rows of a text table. Its lines are read and split ahead; all that depends on the rows before is left to the caller's thread.
  class TableReader final : public TableRows
  {
  public:
    /// Reads up to the first line that passes `is_header` with one of the separators. If none does, header() is empty.
    TableReader(const std::string& path, const HeaderTest& is_header);

    [[nodiscard]] const std::vector<std::string>& header() const override { return header_; }
    [[nodiscard]] std::string opening() const override { return lines_.opening(); }

    /// Passes over blank rows and repeats of the header.
    bool nextRow() override;
    [[nodiscard]] std::span<const FilledCell> filledCells() const override { return row_names_ == 0 ? filled_ : filled_.first(0); }

    [[nodiscard]] bool hasSemicolons() const override { return lines_.hasSemicolons(); }

    [[nodiscard]] const std::string& path() const override { return lines_.source().path(); }
    [[nodiscard]] std::int64_t position() const override { return line_.number; }
    [[nodiscard]] std::string place() const override;
    [[nodiscard]] double shareRead() const override { return batch_ == nullptr ? 0 : batch_->share_read; }
    /// After the last row.
    void mentionEncoding(RunLog& log) const override { lines_.source().mentionEncoding(log); }

  private:
    [[nodiscard]] std::string_view readText_(int column) const override { return texts_[column + row_names_]; }
    bool readNumber_(int column, double& value) override { return numbers_.read(text(column), value, line_.number); }
    bool nextLine_();
    [[nodiscard]] bool repeatsHeader_(std::size_t filled) const;
    void checkWidth_(std::size_t filled);

    TableLines lines_; ///< Until the last row, what changes in it belongs to the thread that reads ahead.
    std::array<LineBatch, ReadAhead::slots> batches_;
    ReadAhead ahead_;
    const LineBatch* batch_ = nullptr;
    std::size_t next_line_ = 0; ///< Within the batch.
    LineBatch::Line line_;
    std::span<const FilledCell> filled_;
    std::vector<std::string_view> texts_; ///< Of the line's cells, the empty ones too.
    std::vector<std::string> header_;
    NumberReader numbers_;
    int row_names_ = 0; ///< 1 if each row starts with a cell that the header lacks, as R writes them.
    bool first_row_ = true;
  };
}
