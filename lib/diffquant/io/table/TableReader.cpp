#include <diffquant/base/Error.h>
#include <diffquant/io/table/TableReader.h>

#include <algorithm>

namespace DiffQuant
{
  TableReader::TableReader(const std::string& path, const HeaderTest& is_header)
      : lines_(path, is_header),
        ahead_([this](int slot) { return lines_.nextBatch(batches_[slot]); }), line_{.number = lines_.source().lineNumber()},
        header_(lines_.header()), numbers_(lines_.hasSemicolons())
  {}

  std::string TableReader::place() const
  {
    return lines_.source().placeOf(line_.number);
  }

  bool TableReader::nextLine_()
  {
    for (const FilledCell& cell : filled_) texts_[cell.column] = {};
    filled_ = {};
    while (batch_ == nullptr || next_line_ == batch_->lines.size())
    {
      batch_ = nullptr;
      const int slot = ahead_.next();
      if (slot < 0) return false;
      batch_ = &batches_[slot];
      next_line_ = line_.end = 0;
    }
    const std::size_t first = line_.end;
    line_ = batch_->lines[next_line_++];
    filled_ = std::span(batch_->cells).subspan(first, line_.end - first);
    if (texts_.size() < line_.width) texts_.resize(line_.width);
    const char* const text = batch_->text.data();
    for (const FilledCell& cell : filled_) texts_[cell.column] = {text + cell.start, cell.size};
    return true;
  }

  bool TableReader::repeatsHeader_(std::size_t filled) const
  {
    return filled == header_.size() && std::equal(header_.begin(), header_.end(), texts_.begin());
  }

  void TableReader::checkWidth_(std::size_t filled)
  {
    const std::size_t cells = line_.width;
    // Only numbered rows pass for R's row names: anything else may be a separator too many.
    if (first_row_ && cells == header_.size() + 1 && filled > header_.size() && texts_.front() == "1") row_names_ = 1;
    first_row_ = false;
    if (cells < header_.size() + row_names_)
      throw Error(Fault::FileCorrupt,
                  "{} has {} cells and the header has {}. The file is truncated or the row is damaged: export it again.", place(), cells,
                  header_.size());
    if (filled > header_.size() + row_names_)
      throw Error(Fault::FileCorrupt,
                  "{} has {} cells and the header has {}. Put cells that contain the separator in quotes, or save the file with tabs.",
                  place(), cells, header_.size());
  }

  bool TableReader::nextRow()
  {
    showCells_(nullptr);
    while (nextLine_())
    {
      const std::size_t filled = filled_.empty() ? 0 : filled_.back().column + 1; // up to the last that is not empty
      if (filled == 0 || repeatsHeader_(filled)) continue;
      checkWidth_(filled);
      showCells_(texts_.data() + row_names_);
      return true;
    }
    numbers_.refuseDoubts(path());
    return false;
  }
}
