#include <diffquant/base/Error.h>
#include <diffquant/io/table/TableReader.h>

#include <algorithm>

namespace DiffQuant
{
  void TableReader::checkWidth_(std::size_t filled)
  {
    const std::vector<std::string_view>& cells = lines_.line().cells();
    const std::size_t width = header().size();
    // Only numbered rows pass for R's row names: anything else may be a separator too many.
    if (first_row_ && cells.size() == width + 1 && filled > width && cells.front() == "1") row_names_ = 1;
    first_row_ = false;
    if (cells.size() < width + row_names_)
      throw Error(Fault::FileCorrupt,
                  "{} has {} cells and the header has {}. The file is truncated or the row is damaged: export it again.", place(),
                  cells.size(), width);
    if (filled > width + row_names_)
      throw Error(Fault::FileCorrupt,
                  "{} has {} cells and the header has {}. Put cells that contain the separator in quotes, or save the file with tabs.",
                  place(), cells.size(), width);
  }

  bool TableReader::nextRow()
  {
    while (lines_.nextLine())
    {
      const std::size_t filled = lines_.line().filled();
      if (filled == 0 || std::ranges::equal(std::span(lines_.line().cells()).first(filled), header())) continue;
      checkWidth_(filled);
      return true;
    }
    return false;
  }
}
