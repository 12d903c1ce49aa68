#pragma once

#include <diffquant/base/Numbers.h>

#include <string>
#include <string_view>
#include <vector>

namespace DiffQuant
{
  /// Splits lines into trimmed cells, undoing quotes as in RFC 4180. A quote that does not enclose a whole cell is plain text.
  class CellSplitter
  {
  public:
    /// False if the line ends inside a quoted cell; that quote is then taken for text.
    bool split(std::string_view line, char separator);

    /// Valid as long as the line is, and until the next split.
    [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
    [[nodiscard]] std::vector<std::string> copy() const { return {cells_.begin(), cells_.end()}; }
    /// The number of cells up to the last that is not empty.
    [[nodiscard]] std::size_t filled() const;

  private:
    std::string_view unescape_(std::string_view quoted);

    std::vector<std::string_view> cells_;
    std::string unescaped_;
  };
}
