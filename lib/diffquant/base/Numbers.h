#pragma once
// From the text of a cell to its number, for tables and designs alike.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace DiffQuant
{
  /// Reads a number without thousands separators, and nothing after it.
  [[nodiscard]] bool parseNumber(std::string_view cell, double& value, char decimal_mark = '.');
  /// Reads the number with which the text begins, and returns its length; 0 if there is none.
  [[nodiscard]] std::size_t parseLeadingNumber(std::string_view text, double& value);

  /// Whether a cell is one of the many spellings of "no value": empty, NA, NaN, #N/A, null, Filtered and others.
  [[nodiscard]] bool isMissingCell(std::string_view cell);

  /// What some cells show of how their numbers are written. 1.040 and 1,040 have two readings, and the other cells must decide.
  struct Notation
  {
    /// The first cell with two readings that was given one of them. Empty if there is none.
    struct Doubt
    {
      std::string cell;
      std::string place;
    };

    /// The point, or the comma.
    struct Mark
    {
      bool decimal = false;   ///< A cell such as 12.5 shows it to be the decimal mark.
      bool thousands = false; ///< A cell such as 1.040.000 shows that it parts thousands.
      bool expected = false;  ///< The rest of the file suggests it as the decimal mark.
      Doubt read_as_decimal;
      Doubt read_as_thousands;
    };

    Mark point;
    Mark comma;
    bool unmarked = false; ///< A number other than 0 has neither. The two readings then differ by more than a common factor.

    [[nodiscard]] Mark& operator[](char mark) { return mark == '.' ? point : comma; }
    [[nodiscard]] const Mark& operator[](char mark) const { return mark == '.' ? point : comma; }

    void add(const Notation& other);
    /// A sentence that names a cell whose reading the others do not bear out; empty if there is none. Logarithms have no thousands.
    [[nodiscard]] std::string describeDoubt(bool logarithms = false) const;
  };

  /// Reads the numbers of one table, and keeps the Notation of each column.
  class NumberReader
  {
  public:
    /// `locate` names the current cell of a column for a message.
    explicit NumberReader(std::function<std::string(int column)> locate) : locate_(std::move(locate)) {}

    /// Every cell then has one reading. 0 leaves it to the cells.
    void stateDecimalMark(char mark) { stated_ = mark; }
    /// Takes over what another reader has learnt of the same table.
    void learnFrom(const NumberReader& other);

    /// False if the cell is neither a number nor missing.
    bool read(std::string_view cell, int column, double& value);
    /// For a cell that was stored as a number, among which a text with two readings is a stranger.
    void noteStoredNumber(int column) { notationOf(column).unmarked = true; }

    [[nodiscard]] Notation& notationOf(int column);

  private:
    [[nodiscard]] bool allows_(char decimal_mark) const { return stated_ == 0 || stated_ == decimal_mark; }
    void notePlain_(std::string_view cell, char decimal_mark, int column, double& value);
    bool readGrouped_(std::string_view cell, char decimal_mark, int column, double& value);

    std::function<std::string(int)> locate_;
    char stated_ = 0;
    std::vector<Notation> columns_;
    Notation anywhere_; ///< Its `thousands` serve the columns that have shown nothing yet.
  };
}
