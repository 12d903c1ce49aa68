#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/table/TableLines.h>
#include <diffquant/stats/Matrix.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    bool isFilled(const std::string& line)
    {
      return !trim(line).empty();
    }
  }

  TableLines::TableLines(const std::string& path, const HeaderTest& is_header) : lines_(path)
  {
    for (std::string_view line; length(opening_) < most_lines_above_header && lines_.next(line);) opening_.emplace_back(line);
    if (std::ranges::none_of(opening_, isFilled))
      throw Error(Fault::FileEmpty, "The file {} is empty, except for blanks. Check the step that wrote it.", path);
    for (int first = 0; first < length(opening_); ++first)
      for (const char separator : {'\t', ';', ','})
      {
        separator_ = separator;
        header_ = splitOpening_(first);
        if (is_header ? is_header(header_) : header_.size() > 1 && headsNextLine_(splitter_.cells().size())) return;
      }
    header_.clear();
  }

  std::string TableLines::opening() const
  {
    return fmt::format("'{:.200}'", trim(*std::ranges::find_if(opening_, isFilled)));
  }

  /// A spreadsheet saves a wrapped header with its line breaks, in quotes.
  std::vector<std::string> TableLines::splitOpening_(std::int64_t first)
  {
    number_ = first + 1;
    joined_ = opening_[first];
    bool complete = splitter_.split(joined_, separator_);
    while (!complete && number_ < length(opening_)) complete = splitter_.split(joined_.append(" ").append(opening_[number_++]), separator_);
    if (!complete)
    {
      number_ = first + 1;
      splitter_.split(opening_[first], separator_);
    }
    std::vector<std::string> cells = splitter_.copy();
    cells.resize(splitter_.filled());
    removeFormulaGuards(cells);
    return cells;
  }

  bool TableLines::headsNextLine_(std::size_t width)
  {
    const auto next = std::find_if(opening_.begin() + number_, opening_.end(), isFilled);
    if (next == opening_.end()) return false;
    splitter_.split(*next, separator_);
    return splitter_.cells().size() > 1 && splitter_.filled() <= width;
  }

  bool TableLines::fetch_(std::string_view& line)
  {
    if (number_ < length(opening_)) line = opening_[number_];
    else if (!lines_.next(line)) return false;
    ++number_;
    return true;
  }

  bool TableLines::nextLine()
  {
    std::string_view line;
    if (!fetch_(line)) return false;
    if (splitter_.split(line, separator_)) return true;
    // A quoted cell may go on in the next lines. If it would swallow what looks like a row, the quote is a slip.
    const std::string opened = lines_.placeOf(number_);
    joined_ = line;
    for (int more = 0; more < 100 && fetch_(line); ++more)
    {
      if (std::ranges::count(line, separator_) + 1 >= length(header_) && line.find('"') == std::string_view::npos) break;
      if (splitter_.split(joined_.append(" ").append(line), separator_)) return true;
    }
    throw Error(Fault::FileCorrupt,
                "{}: a quotation mark opens a cell and none closes it. Delete the mark, or copy the file again if it is truncated.",
                opened);
  }
}
