#pragma once

#include <diffquant/base/RunLog.h>

#include <functional>
#include <memory>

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
    [[nodiscard]] virtual std::string_view text(int column) const = 0;
    /// False if the cell is neither a number nor missing.
    virtual bool tryNumber(int column, double& value) = 0;
    /// @throws Error if the cell is neither a number nor missing.
    double number(int column);
    /// The message for a cell that is no number.
    [[nodiscard]] std::string notANumber(int column) const;
    /// A quick look, which may miss an empty cell.
    [[nodiscard]] bool isPlainlyEmpty(int column) const { return cells_ != nullptr && cells_[column].empty(); }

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
    /// The cells of the current row, where they are at hand.
    void showCells_(const std::string_view* cells) { cells_ = cells; }

  private:
    const std::string_view* cells_ = nullptr;
  };

  /// Reads up to the first header that passes `is_header`.
  [[nodiscard]] std::unique_ptr<TableRows> openTable(const std::string& path, const HeaderTest& is_header);
}
