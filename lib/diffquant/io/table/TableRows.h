#pragma once

#include <diffquant/base/Numbers.h>
#include <diffquant/base/RunLog.h>

#include <functional>
#include <map>
#include <memory>

namespace DiffQuant
{
  using HeaderTest = std::function<bool(const std::vector<std::string>&)>;

  inline constexpr int most_lines_above_header = 50; ///< Titles and blank lines.

  /// The rows of a table, one at a time, whether it is text, Parquet, a sheet of a workbook or in memory.
  class TableRows
  {
  public:
    TableRows();
    virtual ~TableRows() = default;
    TableRows(const TableRows&) = delete; // its NumberReader refers to it
    TableRows& operator=(const TableRows&) = delete;

    /// Empty if nothing in the file passed for one.
    [[nodiscard]] virtual const std::vector<std::string>& header() const = 0;
    /// How the file begins, to show what was found instead of a header.
    [[nodiscard]] virtual std::string opening() const = 0;
    /// False after the last row. @throws Error if the row does not fit the header.
    virtual bool nextRow() = 0;
    /// The same table from its start, for a look at its first rows.
    [[nodiscard]] virtual std::unique_ptr<TableRows> reopen() const = 0;

    /// Valid until the next row. A list has ';' between its elements.
    [[nodiscard]] virtual std::string_view text(int column) const = 0;
    /// False if the cell is neither a number nor missing.
    virtual bool tryNumber(int column, double& value) { return numbers_.read(text(column), column, value); }
    /// @throws Error if the cell is neither a number nor missing.
    double number(int column);
    /// The message for a cell that is no number.
    [[nodiscard]] std::string notANumber(int column) const;

    /// It reads the cells that are stored as text.
    [[nodiscard]] NumberReader& numbers() { return numbers_; }
    /// The one that the file's separator suggests.
    [[nodiscard]] virtual char usualDecimalMark() const { return '.'; }
    /// The number as the column would store it, so that a q-value of 0.05 is not above 0.05.
    [[nodiscard]] virtual double asStored(int /*column*/, double number) const { return number; }

    /// Before the first row: if the column lies in a list, each element becomes a row, as SQL's UNNEST does it.
    virtual void unnest(int /*column*/) {}
    /// Whether that list is empty in this row.
    [[nodiscard]] virtual bool hasEmptyList() const { return false; }

    [[nodiscard]] virtual const std::string& path() const = 0;
    /// The line or the row, from 1.
    [[nodiscard]] virtual std::int64_t position() const = 0;
    /// "file, line 12".
    [[nodiscard]] virtual std::string place() const = 0;
    /// "file, line 12, column 'a'".
    [[nodiscard]] virtual std::string placeOfCell(int column) const;
    [[nodiscard]] virtual double shareRead() const = 0;
    /// After the last row: warns if the file was not Unicode.
    virtual void mentionEncoding(RunLog& /*log*/) const {}

  protected:
    /// For reopen().
    [[nodiscard]] HeaderTest sameHeader_() const;

  private:
    NumberReader numbers_;
  };

  /// Where a table comes from.
  struct TableSource
  {
    std::string name; ///< For messages.
    /// Reads up to the first header that passes the test. Without a test, up to the first line that may be a header.
    std::function<std::unique_ptr<TableRows>(const HeaderTest&)> open;
  };

  /// Those that the caller of the library has given, by the names that stand in place of their paths.
  using TablesInMemory = std::map<std::string, TableSource>;

  /// A file of any kind. Of a workbook, the sheet of that name, or else the one sheet that has such a header.
  [[nodiscard]] TableSource tableInFile(const std::string& path, const std::string& sheet = "", const TablesInMemory& tables = {});
}
