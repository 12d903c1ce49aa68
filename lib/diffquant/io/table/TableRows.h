#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/io/text/Digits.h>
#include <diffquant/io/text/FilledCell.h>

#include <functional>
#include <memory>
#include <span>

namespace DiffQuant
{
  using HeaderTest = std::function<bool(const std::vector<std::string>&)>;

  /// The rows of a table, one at a time, whether it is stored as text or as Parquet.
  class TableRows
  {
  public:
    virtual ~TableRows() = default;

    /// Empty if nothing in the file passed for one.
    [[nodiscard]] virtual const std::vector<std::string>& header() const = 0;
    /// How the file begins, to show what was found instead of a header.
    [[nodiscard]] virtual std::string opening() const = 0;
    /// False after the last row. @throws Error if the row does not fit the header.
    virtual bool nextRow() = 0;

    /// Valid until the next row. A list has ';' between its elements.
    [[nodiscard]] std::string_view text(int column) const
    {
      if (cells_ != nullptr) return cells_[column];
      const std::string_view* decoded = decoded_(column, &Batch::texts);
      return decoded != nullptr ? *decoded : readText_(column);
    }
    /// A quick look for a cell of digits alone.
    bool tryDigits(int column, double& value) const { return cells_ != nullptr && parseDigits(cells_[column], value); }
    /// False if the cell is neither a number nor missing.
    bool tryNumber(int column, double& value)
    {
      const double* decoded = cells_ == nullptr ? decoded_(column, &Batch::numbers) : nullptr;
      if (decoded == nullptr) return readNumber_(column, value);
      value = *decoded;
      return true;
    }
    /// @throws Error if the cell is neither a number nor missing.
    double number(int column)
    {
      double value = 0;
      if (!tryDigits(column, value) && !tryNumber(column, value)) refuseNumber_(column);
      return value;
    }
    /// The message for a cell that is no number.
    [[nodiscard]] std::string notANumber(int column) const;
    /// A quick look, which may miss an empty cell.
    [[nodiscard]] bool isPlainlyEmpty(int column) const { return cells_ != nullptr && cells_[column].empty(); }
    /// In the order of their columns. Empty if the table keeps no such list.
    [[nodiscard]] virtual std::span<const FilledCell> filledCells() const { return {}; }

    /// Whether the column's numbers are read from texts, in which a comma may mean two things.
    [[nodiscard]] virtual bool holdsTexts(int /*column*/) const { return true; }
    [[nodiscard]] virtual bool hasSemicolons() const { return false; }
    /// The number as the column would store it, so that a q-value of 0.05 is not above 0.05.
    [[nodiscard]] virtual double asStored(int /*column*/, double number) const { return number; }

    /// Before the first row: if the column lies in a list, each element becomes a row, as SQL's UNNEST does it.
    virtual void unnest(int /*column*/) {}
    /// Whether that list is empty in this row.
    [[nodiscard]] virtual bool hasEmptyList() const { return false; }

    [[nodiscard]] virtual const std::string& path() const = 0;
    /// The line, or the row of a Parquet file, from 1.
    [[nodiscard]] virtual std::int64_t position() const = 0;
    /// "file, line 12".
    [[nodiscard]] virtual std::string place() const = 0;
    [[nodiscard]] virtual double shareRead() const = 0;
    /// Warns if the encoding had to be guessed.
    virtual void mentionEncoding(RunLog& /*log*/) const {}

    /// The same table from its start, for a look ahead.
    [[nodiscard]] std::unique_ptr<TableRows> reopen() const;

  protected:
    /// A column's cells in the rows from `first` on.
    struct Batch
    {
      std::int64_t first = 0;
      std::span<const std::string_view> texts;
      std::span<const double> numbers;
    };

    // A table shows either the cells of its current row, or a batch for each column and the row's number. That spares a call per cell.
    void showCells_(const std::string_view* cells) { cells_ = cells; }
    void showBatches_(const Batch* batches, std::int64_t row)
    {
      batches_ = batches;
      shown_row_ = row;
    }

  private:
    // For the cells that are not shown.
    [[nodiscard]] virtual std::string_view readText_(int column) const = 0;
    virtual bool readNumber_(int column, double& value) = 0;

    /// Null if the column's batch does not hold it.
    template <typename Cell>
    [[nodiscard]] const Cell* decoded_(int column, std::span<const Cell> Batch::*cells) const
    {
      if (batches_ == nullptr) return nullptr;
      const Batch& batch = batches_[column];
      const auto at = static_cast<std::size_t>(shown_row_ - batch.first);
      return at < (batch.*cells).size() ? &(batch.*cells)[at] : nullptr;
    }

    [[noreturn]] void refuseNumber_(int column) const;

    const std::string_view* cells_ = nullptr;
    const Batch* batches_ = nullptr;
    std::int64_t shown_row_ = 0;
  };

  /// Reads up to the first header that passes `is_header`.
  [[nodiscard]] std::unique_ptr<TableRows> openTable(const std::string& path, const HeaderTest& is_header);
}
