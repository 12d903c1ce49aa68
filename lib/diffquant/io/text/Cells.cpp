#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/text/Cells.h>
#include <diffquant/io/text/Digits.h>
#include <diffquant/stats/Matrix.h>

#include <fast_float/fast_float.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <tuple>

namespace DiffQuant
{
  namespace
  {
    constexpr std::size_t none = std::string_view::npos;
    constexpr std::size_t block = 64; ///< Bytes that are marked at a time.

    /// trim(), sparing the call for the usual cell.
    inline std::string_view trimCell(std::string_view cell)
    {
      const auto plain = [](unsigned char c) { return c > ' ' && c < 0x80; }; // the bytes of a no-break space are above
      return cell.empty() || (plain(cell.front()) && plain(cell.back())) ? cell : trim(cell);
    }

    /// The quote that closes the one at `open`.
    std::size_t closingQuote(std::string_view line, std::size_t open)
    {
      std::size_t at = line.find('"', open + 1);
      while (at != none && at + 1 < line.size() && line[at + 1] == '"') at = line.find('"', at + 2);
      return at;
    }

    /// A bit for each of up to 64 bytes, set where it is `wanted`.
    std::uint64_t markBytes(std::string_view bytes, char wanted)
    {
      std::uint64_t marks = 0;
      std::size_t at = 0;
#ifdef __SSE2__
      constexpr std::size_t width = sizeof(__m128i);
      for (; at < bytes.size() && bytes.size() >= width; at += width)
      {
        const std::size_t from = std::min(at, bytes.size() - width); // the last may overlap the one before
        const __m128i loaded = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes.data() + from));
        marks |= static_cast<std::uint64_t>(_mm_movemask_epi8(_mm_cmpeq_epi8(loaded, _mm_set1_epi8(wanted)))) << from;
      }
#endif
      constexpr std::uint64_t ones = 0x0101010101010101;
      constexpr std::uint64_t low_bits = 0x7F * ones;
      constexpr std::uint64_t gather = 0x0102040810204080; // a product with it has the lowest bit of each byte in its top byte
      for (std::uint64_t eight = 0; std::endian::native == std::endian::little && at + sizeof eight <= bytes.size(); at += sizeof eight)
      {
        std::memcpy(&eight, bytes.data() + at, sizeof eight);
        eight ^= ones * static_cast<unsigned char>(wanted);
        const std::uint64_t zeros = ~(((eight & low_bits) + low_bits) | eight | low_bits); // the top bit of each byte that is 0
        marks |= ((zeros >> 7U) * gather >> 56U) << at;
      }
      for (; at < bytes.size(); ++at) marks |= static_cast<std::uint64_t>(bytes[at] == wanted) << at;
      return marks;
    }

    /// Clears the lowest mark, and returns its place.
    int takeLowest(std::uint64_t& marks)
    {
      const int place = std::countr_zero(marks);
      marks &= marks - 1;
      return place;
    }

    /// The places of a line's separators in turn, and then its end. They are found 64 bytes at a time.
    class Separators
    {
    public:
      Separators(std::string_view line, char separator) : line_(line), separator_(separator) {}

      std::size_t next()
      {
        for (; marks_ == 0; scanned_ += block)
        {
          if (scanned_ >= line_.size()) return line_.size();
          marks_ = markBytes(line_.substr(scanned_, block), separator_);
        }
        return scanned_ - block + takeLowest(marks_);
      }

    private:
      std::string_view line_;
      char separator_;
      std::size_t scanned_ = 0;
      std::uint64_t marks_ = 0; ///< Those of the last block that were not given out yet.
    };

    /// 1,234 or 12,345,678: a first group of up to three digits, then groups of three.
    bool isGrouped(std::string_view digits, char mark)
    {
      if (digits.starts_with('-')) digits.remove_prefix(1);
      if (digits.size() < 5 || digits.size() % 4 == 0 || digits.front() == '0') return false;
      for (std::size_t i = 0; i < digits.size(); ++i)
        if ((digits.size() - i) % 4 == 0 ? digits[i] != mark : digits[i] < '0' || digits[i] > '9') return false;
      return true;
    }

    /// 1 234 567,5 becomes 1234567,5, with plain, no-break or narrow blanks. Anything else stays as it is.
    std::string withoutGroupingBlanks(std::string_view cell)
    {
      std::string text(cell);
      for (const std::string_view blank : {"\u00A0", "\u202F"})
        for (std::size_t at = 0; text.size() < 64 && (at = text.find(blank, at)) != none;) text.replace(at, blank.size(), " ");
      if (isGrouped(std::string_view(text).substr(0, text.find_first_of(".,")), ' ')) std::erase(text, ' ');
      return text;
    }
  }

  std::string_view CellSplitter::unescape_(std::string_view quoted)
  {
    if (quoted.find('"') == none) return quoted;
    const std::size_t start = unescaped_.size();
    for (std::size_t i = 0; i < quoted.size(); i += quoted[i] == '"' ? 2 : 1) unescaped_ += quoted[i];
    return std::string_view(unescaped_).substr(start);
  }

  bool CellSplitter::split(std::string_view line, char separator)
  {
    cells_.clear();
    unescaped_.clear();
    if (unescaped_.capacity() < line.size()) unescaped_.reserve(line.size()); // so that views into it stay valid
    bool complete = true;
    Separators separators(line, separator);
    for (std::size_t at = 0, end = 0; at <= line.size(); at = end + 1)
    {
      end = separators.next();
      std::string_view cell = trimCell({line.data() + at, end - at});
      if (cell.starts_with('"') && complete)
      {
        const auto open = static_cast<std::size_t>(cell.data() - line.data());
        const std::size_t close = closingQuote(line, open);
        const std::size_t after = close == none || close < end ? end : std::min(line.find(separator, close), line.size());
        complete = close != none;
        if (complete && trimCell(line.substr(close + 1, after - close - 1)).empty())
        {
          cell = trimCell(unescape_(line.substr(open + 1, close - open - 1)));
          while (end < after) end = separators.next();
        }
      }
      cells_.emplace_back(cell.data(), cell.size());
    }
    return complete;
  }

  std::size_t CellSplitter::filled() const
  {
    std::size_t count = cells_.size();
    while (count > 0 && cells_[count - 1].empty()) --count;
    return count;
  }

  std::size_t findFilledCells(std::string_view line, char separator, std::size_t offset, std::vector<FilledCell>& cells)
  {
    // Cells start and end where a separator and another byte meet, so a stretch of empty cells costs nothing.
    std::size_t in_cells = 0; // bytes so far; all others are separators
    std::size_t start = none; // of a cell that began in an earlier block
    for (std::size_t at = 0; at <= line.size(); at += block)
    {
      const std::string_view bytes = line.substr(at, block);
      const std::uint64_t marks = markBytes(bytes, separator) | (bytes.size() < block ? ~std::uint64_t{0} << bytes.size() : 0);
      const std::uint64_t after_marks = marks << 1U | (start == none ? 1U : 0U);
      std::uint64_t starts = ~marks & after_marks;
      for (std::uint64_t ends = marks & ~after_marks; ends != 0; ends &= ends - 1, start = none)
      {
        if (start == none) start = at + takeLowest(starts);
        const std::size_t size = at + std::countr_zero(ends) - start;
        const std::string_view text = trimCell({line.data() + start, size});
        if (!text.empty()) cells.emplace_back().set(start - in_cells, offset + (text.data() - line.data()), text.size());
        in_cells += size;
      }
      if (starts != 0) start = at + takeLowest(starts);
    }
    return line.size() - in_cells + 1;
  }

  bool isMissingCell(std::string_view cell)
  {
    constexpr std::array<std::string_view, 14> spellings{"na",      "nan",     "null",     "#n/a", "n/a",     "#nv", "#num!",
                                                         "#div/0!", "#value!", "filtered", "none", "n. def.", "-",   "<na>"};
    if (cell.empty()) return true;
    const char initial = static_cast<char>(cell.front() | 0x20); // the small letter; the three signs stay as they are
    const bool may_be = cell.size() <= 8 && (initial == 'n' || initial == 'f' || initial == '#' || initial == '-' || initial == '<');
    return may_be && std::ranges::find(spellings, lowerCase(cell)) != spellings.end();
  }

  bool parseNumber(std::string_view cell, double& value)
  {
    if (cell.starts_with('+')) cell.remove_prefix(1);
    const auto parsed = fast_float::from_chars(cell.data(), cell.data() + cell.size(), value);
    return parsed.ec != std::errc::invalid_argument && parsed.ptr == cell.data() + cell.size();
  }

  bool NumberReader::read(std::string_view cell, double& value, long line)
  {
    if (parseDigits(cell, value)) return true;
    const bool may_group = cell.size() >= 5 && cell.size() <= 8 && cell[cell.size() - 4] == '.';
    if (!cell.empty() && !may_group && parseNumber(cell, value))
    {
      point_.is_decimal = point_.is_decimal || cell.find('.') != none;
      return true;
    }
    value = missing;
    return isMissingCell(cell) || readMarked_(cell, value, line) || readMarked_(withoutGroupingBlanks(cell), value, line);
  }

  bool NumberReader::readMarked_(std::string_view cell, double& value, long line)
  {
    const std::size_t last = cell.find_last_of(".,");
    if (last == none) return parseNumber(cell, value);
    const char mark = cell[last];
    Mark& own = mark == ',' ? comma_ : point_;
    Mark& other = mark == ',' ? point_ : comma_;
    const char other_mark = mark == ',' ? '.' : ',';
    const bool repeated = cell.find(mark) != last;
    const bool after_groups = isGrouped(cell.substr(0, last), other_mark);
    const bool groups = isGrouped(cell, mark) && (repeated || own.is_grouping);
    std::string plain(cell);
    if (groups || after_groups) std::erase(plain, groups ? mark : other_mark);
    std::ranges::replace(plain, ',', '.');
    if (!parseNumber(plain, value)) return false;

    own.is_grouping = own.is_grouping || groups;
    other.is_grouping = other.is_grouping || after_groups;
    if (!isGrouped(cell, mark)) own.is_decimal = true;
    else if (!groups && own.doubtful_cell.empty()) std::tie(own.doubtful_cell, own.doubtful_line) = std::pair(cell, line);
    return true;
  }

  void NumberReader::refuseDoubts(const std::string& path) const
  {
    if (const std::string doubt = describeDoubt(path); !doubt.empty()) throw Error(Fault::FileCorrupt, "{}", doubt);
  }

  std::string NumberReader::describeDoubt(const std::string& path) const
  {
    const bool comma_settled = !comma_.is_grouping && (comma_.is_decimal || (semicolons_ && !point_.is_decimal));
    const bool point_settled = !point_.is_grouping && (point_.is_decimal || !comma_.is_decimal);
    const Mark* doubt = !comma_settled && !comma_.doubtful_cell.empty()   ? &comma_
                        : !point_settled && !point_.doubtful_cell.empty() ? &point_
                                                                          : nullptr;
    if (doubt == nullptr) return {};
    return fmt::format("{}, line {}: the number '{}' is ambiguous: the {} may be a decimal mark or a thousands separator. Save the "
                       "file with decimal points and without thousands separators.",
                       path, doubt->doubtful_line, doubt->doubtful_cell, doubt == &comma_ ? "comma" : "point");
  }
}
