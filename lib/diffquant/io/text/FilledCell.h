#pragma once

#include <cstddef>
#include <cstdint>

namespace DiffQuant
{
  /// A cell that is not empty, and where it lies in a text.
  struct FilledCell
  {
    int column = 0;
    std::uint32_t start = 0;
    std::uint32_t size = 0;

    /// In place: to copy a cell that was just stored in parts stalls the processor.
    void set(std::size_t its_column, std::size_t its_start, std::size_t its_size)
    {
      column = static_cast<int>(its_column);
      start = static_cast<std::uint32_t>(its_start);
      size = static_cast<std::uint32_t>(its_size);
    }
  };
}
