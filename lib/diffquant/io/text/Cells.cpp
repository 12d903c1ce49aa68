#include <diffquant/base/Text.h>
#include <diffquant/io/text/Cells.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr std::size_t none = std::string_view::npos;

    std::size_t endOfCell(std::string_view line, std::size_t from, char separator)
    {
      return std::min(line.find(separator, from), line.size());
    }

    /// The quote that closes the one at `open`.
    std::size_t closingQuote(std::string_view line, std::size_t open)
    {
      std::size_t at = line.find('"', open + 1);
      while (at != none && at + 1 < line.size() && line[at + 1] == '"') at = line.find('"', at + 2);
      return at;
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
    unescaped_.reserve(line.size()); // so that views into it stay valid
    bool complete = true;
    for (std::size_t at = 0, end = 0; at <= line.size(); at = end + 1)
    {
      for (; at < line.size() && line[at] == separator; ++at) cells_.emplace_back(); // most cells, in a table of many plexes
      end = endOfCell(line, at, separator);
      std::string_view cell = trim(line.substr(at, end - at));
      if (cell.starts_with('"') && complete)
      {
        const auto open = static_cast<std::size_t>(cell.data() - line.data());
        const std::size_t close = closingQuote(line, open);
        complete = close != none;
        const std::size_t after = complete ? endOfCell(line, close, separator) : end;
        if (complete && trim(line.substr(close + 1, after - close - 1)).empty())
        {
          cell = trim(unescape_(line.substr(open + 1, close - open - 1)));
          end = after;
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
}
