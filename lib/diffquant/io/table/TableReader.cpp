#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/TableReader.h>
#include <diffquant/stats/Matrix.h>

#include <algorithm>

namespace DiffQuant
{
  TableReader::TableReader(const std::string& path, const HeaderTest& is_header) : lines_(path)
  {
    std::string_view line;
    while (lines_.lineNumber() < most_lines_above_header && lines_.next(line))
    {
      if (first_line_.empty()) first_line_ = trim(line).substr(0, 200);
      for (const char separator : {'\t', ';', ','})
      {
        splitter_.split(line, separator);
        std::vector<std::string> cells = splitter_.copy();
        cells.resize(splitter_.filled());
        if (!is_header(cells)) continue;
        header_ = std::move(cells);
        separator_ = separator;
        numbers_ = NumberReader(separator == ';');
        return;
      }
    }
    if (first_line_.empty()) throw Error(Fault::FileEmpty, "The file {} is empty, except for blanks. Check the step that wrote it.", path);
  }

  bool TableReader::nextLine()
  {
    std::string_view line;
    showCells_(nullptr);
    if (!lines_.next(line)) return false;
    if (splitter_.split(line, separator_)) return true;
    // A quoted cell may go on in the next lines. If it would swallow what looks like a row, the quote is a slip.
    const std::string opened = lines_.place();
    joined_ = line;
    for (int more = 0; more < 100 && lines_.next(line); ++more)
    {
      if (std::ranges::count(line, separator_) + 1 >= length(header_) && line.find('"') == std::string_view::npos) break;
      if (splitter_.split(joined_.append(" ").append(line), separator_)) return true;
    }
    throw Error(Fault::FileCorrupt,
                "{}: a quotation mark opens a cell and none closes it. Delete the mark, or copy the file again if it is truncated.",
                opened);
  }

  void TableReader::checkWidth_()
  {
    const std::size_t cells = splitter_.cells().size();
    // Only numbered rows pass for R's row names: anything else may be a separator too many.
    if (first_row_ && cells == header_.size() + 1 && splitter_.filled() > header_.size() && splitter_.cells().front() == "1")
      row_names_ = 1;
    first_row_ = false;
    if (cells < header_.size() + row_names_)
      throw Error(Fault::FileCorrupt,
                  "{} has {} cells and the header has {}. The file is truncated or the row is damaged: export it again.", lines_.place(),
                  cells, header_.size());
    if (splitter_.filled() > header_.size() + row_names_)
      throw Error(Fault::FileCorrupt,
                  "{} has {} cells and the header has {}. Put cells that contain the separator in quotes, or save the file with tabs.",
                  lines_.place(), cells, header_.size());
  }

  bool TableReader::nextRow()
  {
    while (nextLine())
    {
      const std::size_t filled = splitter_.filled();
      if (filled == 0 || (filled == header_.size() && std::equal(header_.begin(), header_.end(), splitter_.cells().begin()))) continue;
      checkWidth_();
      showCells_(splitter_.cells().data() + row_names_);
      return true;
    }
    numbers_.refuseDoubts(lines_.path());
    return false;
  }
}
