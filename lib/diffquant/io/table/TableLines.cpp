#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/table/TableLines.h>
#include <diffquant/stats/Matrix.h>

#include <algorithm>

namespace DiffQuant
{
  TableLines::TableLines(const std::string& path, const HeaderTest& is_header) : lines_(path)
  {
    constexpr int most_lines_above_header = 50; // titles and blank lines
    std::string_view line;
    while (lines_.lineNumber() < most_lines_above_header && lines_.next(line))
    {
      if (first_line_.empty()) first_line_ = trim(line).substr(0, 200);
      for (const char separator : {'\t', ';', ','})
      {
        splitter_.split(line, separator);
        std::vector<std::string> cells = splitter_.copy();
        cells.resize(splitter_.filled());
        removeFormulaGuards(cells);
        if (!is_header(cells)) continue;
        header_ = std::move(cells);
        separator_ = separator;
        return;
      }
    }
    if (first_line_.empty()) throw Error(Fault::FileEmpty, "The file {} is empty, except for blanks. Check the step that wrote it.", path);
  }

  /// Returns the text that was split.
  std::string_view TableLines::split_(std::string_view line)
  {
    if (splitter_.split(line, separator_)) return line;
    // A quoted cell may go on in the next lines. If it would swallow what looks like a row, the quote is a slip.
    const std::string opened = lines_.place();
    joined_ = line;
    for (int more = 0; more < 100 && lines_.next(line); ++more)
    {
      if (std::ranges::count(line, separator_) + 1 >= length(header_) && line.find('"') == std::string_view::npos) break;
      if (splitter_.split(joined_.append(" ").append(line), separator_)) return joined_;
    }
    throw Error(Fault::FileCorrupt,
                "{}: a quotation mark opens a cell and none closes it. Delete the mark, or copy the file again if it is truncated.",
                opened);
  }

  bool TableLines::nextLine()
  {
    std::string_view line;
    if (!lines_.next(line)) return false;
    split_(line);
    return true;
  }

  /// Returns the number of cells.
  std::size_t TableLines::appendQuoted_(std::string_view line, LineBatch& batch)
  {
    const std::string_view whole = split_(line);
    const std::size_t start = batch.text.size();
    if (start + 2 * whole.size() > std::numeric_limits<std::uint32_t>::max()) throw std::bad_alloc();
    batch.text += whole;
    for (int column = 0; column < length(splitter_.cells()); ++column)
    {
      const std::string_view cell = splitter_.cells()[column];
      if (cell.empty()) continue;
      const bool unescaped = std::less()(cell.data(), whole.data()) || !std::less()(cell.data(), whole.data() + whole.size());
      const std::size_t at = unescaped ? batch.text.size() : start + (cell.data() - whole.data());
      if (unescaped) batch.text += cell;
      batch.cells.emplace_back().set(column, at, cell.size());
    }
    return splitter_.cells().size();
  }

  bool TableLines::nextBatch(LineBatch& batch)
  {
    constexpr std::size_t batch_bytes = std::size_t{1} << 17U; // so that it is still in the cache when it is used
    batch.text.clear();
    batch.cells.clear();
    batch.lines.clear();
    batch.share_read = lines_.shareRead();
    for (std::string_view line; batch.text.size() + batch.lines.size() < batch_bytes;)
    {
      if (!lines_.next(line)) return false;
      const bool quoted = line.find('"') != std::string_view::npos;
      const std::size_t start = batch.text.size();
      if (!quoted) batch.text += line;
      const std::size_t width = quoted ? appendQuoted_(line, batch) : findFilledCells(line, separator_, start, batch.cells);
      LineBatch::Line& added = batch.lines.emplace_back();
      added.number = lines_.lineNumber();
      added.width = width;
      added.end = batch.cells.size();
    }
    return true;
  }
}
