#include <diffquant/base/Numbers.h>
#include <diffquant/base/Text.h>

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace DiffQuant
{
  namespace
  {
    constexpr double no_number = std::numeric_limits<double>::quiet_NaN();
    constexpr std::array marks{'.', ','};

    char otherThan(char mark)
    {
      return mark == '.' ? ',' : '.';
    }

    /// 1,234 or 12,345,678: a first group of up to three digits, then groups of three.
    bool isGrouped(std::string_view digits, std::string_view separator)
    {
      const std::size_t group = separator.size() + 3;
      const std::size_t whole = digits.size();
      while (digits.size() > group && digits.substr(digits.size() - group).starts_with(separator) &&
             isWholeNumber(digits.substr(digits.size() - 3)))
        digits.remove_suffix(group);
      if (digits.size() == whole) return false;
      if (digits.starts_with('-')) digits.remove_prefix(1);
      return digits.size() <= 3 && isWholeNumber(digits) && digits.front() != '0';
    }

    bool parseWhole(std::string_view cell, std::uint64_t& value)
    {
      const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
      return error == std::errc() && end == cell.data() + cell.size();
    }

    void add(Notation::Mark& to, const Notation::Mark& from)
    {
      to.decimal = to.decimal || from.decimal;
      to.thousands = to.thousands || from.thousands;
      to.expected = to.expected || from.expected;
      if (to.read_as_decimal.cell.empty()) to.read_as_decimal = from.read_as_decimal;
      if (to.read_as_thousands.cell.empty()) to.read_as_thousands = from.read_as_thousands;
    }

    std::string describe(const Notation::Doubt& doubt, char mark)
    {
      return fmt::format("{}: the number '{}' is ambiguous: the {} may be a decimal mark or a thousands separator.", doubt.place,
                         doubt.cell, mark == '.' ? "point" : "comma");
    }
  }

  bool parseNumber(std::string_view cell, double& value, char decimal_mark)
  {
    if (cell.starts_with('+')) cell.remove_prefix(1);
    const char* end = cell.data() + cell.size();
    const auto parsed = fast_float::from_chars_advanced(cell.data(), end, value,
                                                        fast_float::parse_options(fast_float::chars_format::general, decimal_mark));
    return parsed.ec != std::errc::invalid_argument && parsed.ptr == end;
  }

  std::size_t parseLeadingNumber(std::string_view text, double& value)
  {
    const auto parsed = fast_float::from_chars(text.data(), text.data() + text.size(), value);
    return parsed.ec == std::errc() ? parsed.ptr - text.data() : 0;
  }

  bool isMissingCell(std::string_view cell)
  {
    constexpr std::array<std::string_view, 15> spellings{"",        "na",      "nan",      "null", "#n/a",    "n/a", "#nv", "#num!",
                                                         "#div/0!", "#value!", "filtered", "none", "n. def.", "-",   "<na>"};
    const auto same_letter = [](char given, char small) { return given == small || (small >= 'a' && given == small - 'a' + 'A'); };
    return std::ranges::any_of(spellings, [&](std::string_view spelling) { return std::ranges::equal(cell, spelling, same_letter); });
  }

  void Notation::add(const Notation& other)
  {
    for (const char mark : marks) DiffQuant::add((*this)[mark], other[mark]);
    unmarked = unmarked || other.unmarked;
  }

  std::string Notation::describeDoubt(bool logarithms) const
  {
    for (const char mark : marks)
    {
      const Mark& own = (*this)[mark];
      const bool harmless = logarithms || (own.expected && !unmarked && !(*this)[otherThan(mark)].decimal);
      const bool is_decimal = !own.thousands && (own.decimal || harmless);
      const bool is_thousands = own.thousands && !own.decimal;
      if (!is_decimal && !own.read_as_decimal.cell.empty()) return describe(own.read_as_decimal, mark);
      if (!is_thousands && !own.read_as_thousands.cell.empty()) return describe(own.read_as_thousands, mark);
    }
    return {};
  }

  void NumberReader::learnFrom(const NumberReader& other)
  {
    for (const char mark : marks) anywhere_[mark].thousands = other.anywhere_[mark].thousands;
  }

  Notation& NumberReader::notationOf(int column)
  {
    if (column >= std::ssize(columns_)) columns_.resize(column + 1);
    return columns_[column];
  }

  bool NumberReader::read(std::string_view cell, int column, double& value)
  {
    value = no_number;
    if (cell.empty()) return true;
    if (std::uint64_t whole = 0; parseWhole(cell, whole)) // which has one reading
    {
      value = static_cast<double>(whole);
      if (whole > 0) notationOf(column).unmarked = true;
      return true;
    }
    for (const char mark : marks)
      if (allows_(mark) && parseNumber(cell, value, mark))
      {
        if (stated_ == 0) notePlain_(cell, mark, column, value);
        return true;
      }
    value = no_number;
    return isMissingCell(cell) || std::ranges::any_of(marks, [&](char mark) { return readGrouped_(cell, mark, column, value); });
  }

  /// Of a cell with two readings, `value` comes in as the decimal one.
  void NumberReader::notePlain_(std::string_view cell, char decimal_mark, int column, double& value)
  {
    Notation& notation = notationOf(column);
    Notation::Mark& own = notation[decimal_mark];
    const bool doubtful = cell.size() > 4 && cell[cell.size() - 4] == decimal_mark && isGrouped(cell, {&decimal_mark, 1});
    if (doubtful)
    {
      const bool thousands = !own.decimal && anywhere_[decimal_mark].thousands;
      if (thousands) value = std::round(1000 * value);
      Notation::Doubt& doubt = thousands ? own.read_as_thousands : own.read_as_decimal;
      if (doubt.cell.empty()) doubt = {std::string(cell), locate_(column)};
    }
    else if (own.decimal || cell.find(decimal_mark) != std::string_view::npos) own.decimal = true;
    else if (std::abs(value) > 0) notation.unmarked = true;
  }

  bool NumberReader::readGrouped_(std::string_view cell, char decimal_mark, int column, double& value)
  {
    const char other = otherThan(decimal_mark);
    const std::string_view whole = cell.substr(0, cell.find(decimal_mark));
    const std::array<std::string_view, 4> separators{std::string_view(&other, 1), " ", "\u00A0", "\u202F"};
    const auto is_used = [&](std::string_view separator) { return isGrouped(whole, separator); };
    if (!allows_(decimal_mark) || std::ranges::none_of(separators, is_used)) return false;
    std::string plain(whole);
    std::erase_if(plain, [](char c) { return c != '-' && (c < '0' || c > '9'); });
    if (!parseNumber(plain.append(cell.substr(whole.size())), value, decimal_mark)) return false;
    Notation& notation = notationOf(column);
    if (whole.size() < cell.size()) notation[decimal_mark].decimal = true;
    if (is_used(separators.front())) notation[other].thousands = anywhere_[other].thousands = true;
    else notation.unmarked = true;
    return true;
  }
}
