#include <diffquant/base/Ascii.h>
#include <diffquant/base/Numbers.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/NumericColumn.h>
#include <diffquant/design/Placeholders.h>
#include <diffquant/stats/Matrix.h>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace DiffQuant
{
  namespace
  {
    struct Quantity
    {
      std::string number;
      std::string unit;
    };

    /// The unit is what follows the last digit, if that starts like a word.
    Quantity splitOffUnit(std::string_view cell)
    {
      const std::size_t end = cell.find_last_of("0123456789") + 1;
      const std::string_view unit = trim(cell.substr(end));
      const bool wordlike = !unit.empty() && (unit.front() == '%' || !isPunctuation(unit.front()));
      return wordlike ? Quantity{std::string(cell.substr(0, end)), std::string(unit)} : Quantity{std::string(cell), ""};
    }

    /// 1,500 may be one and a half or fifteen hundred. Only a cell such as 1,5 or 0,500 makes the comma the decimal mark.
    Notation surveyNotation(std::span<const Quantity> quantities)
    {
      NumberReader numbers([](int) { return std::string(); });
      double ignored = 0;
      for (const Quantity& quantity : quantities) numbers.read(quantity.number, 0, ignored);
      return numbers.notationOf(0);
    }

    /// Doses of 1.250 and 2 are usual, and those of 1.250 and 500 hint at thousands.
    std::string findDoubtfulCell(const Notation& notation, std::span<const double> values)
    {
      const auto is_large_and_whole = [](double value) { return value >= 10 && value == std::round(value); };
      const bool doubtful = !notation.point.decimal && notation.unmarked && std::ranges::any_of(values, is_large_and_whole);
      return doubtful ? notation.point.read_as_decimal.cell : "";
    }

    /// 40Y, 40Y5M2D or 8W, in years; missing for anything else.
    double parseAge(std::string_view cell)
    {
      constexpr std::array<std::pair<char, double>, 4> units{{{'Y', 1}, {'M', 1.0 / 12}, {'W', 7 / 365.25}, {'D', 1 / 365.25}}};
      double years = 0;
      for (const auto& [letter, size] : units)
      {
        const std::size_t end = cell.find(letter);
        if (end == std::string_view::npos) continue;
        years += size * parseDecimal(cell.substr(0, end)).value_or(missing);
        cell.remove_prefix(end + 1);
      }
      return cell.empty() ? years : missing;
    }

    NumericColumn readInOneUnit(std::span<const std::string> cells)
    {
      std::vector<Quantity> quantities;
      for (const std::string& cell : cells) quantities.push_back(splitOffUnit(cell));
      const Notation notation = surveyNotation(quantities);
      const char mark = notation.comma.decimal && !notation.point.decimal && notation.point.read_as_decimal.cell.empty() ? ',' : '.';
      NumericColumn column;
      int first = -1; // that is not 0, which is 0 in any unit
      for (int i = 0; i < length(cells); ++i)
      {
        const double value = column.values.emplace_back(parseDecimal(quantities[i].number, mark).value_or(missing));
        if (isMissing(value)) return {.bad_cell = i, .fault = "is not a number such as 1.5 or 47Y. For categories use -blocks"};
        if (value == 0) continue;
        if (first < 0) first = i;
        column.unit = quantities[first].unit;
        if (quantities[i].unit != column.unit)
          return {.bad_cell = i, .fault = fmt::format("has another unit than '{}'. Give all samples one unit", cells[first])};
      }
      column.doubtful_cell = findDoubtfulCell(notation, column.values);
      return column;
    }
  }

  bool lacksNumber(const std::string& cell)
  {
    return namesNothing(cell);
  }

  NumericColumn readNumericColumn(std::span<const std::string> cells)
  {
    NumericColumn column = readInOneUnit(cells);
    if (column.bad_cell < 0) return column;
    NumericColumn ages{.unit = "Y"};
    for (const std::string& cell : cells) ages.values.push_back(parseAge(cell));
    return std::ranges::none_of(ages.values, isMissing) ? ages : column;
  }
}
