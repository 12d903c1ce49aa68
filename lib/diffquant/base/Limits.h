#pragma once
// Sizes beyond any real study. They keep a damaged or hostile file from exhausting the machine.

#include <cstddef>

namespace DiffQuant::Limits
{
  inline constexpr int samples = 20'000;
  inline constexpr int input_columns = 500'000; ///< Runs times channels, each fraction counted.
  inline constexpr int contrasts = 2'000;
  inline constexpr int nesting = 64; ///< Of XML elements, and of brackets in a contrast.
  inline constexpr std::size_t line_bytes = std::size_t{64} << 20U;
  inline constexpr std::size_t gzip_free_bytes = std::size_t{256} << 20U; ///< Beyond these, gzip_ratio applies.
  inline constexpr std::size_t gzip_ratio = 1'000;
  inline constexpr std::size_t workbook_ratio = 100; ///< Likewise. A workbook is held in memory.
  inline constexpr std::size_t parquet_page_bytes = std::size_t{256} << 20U;
  inline constexpr int parquet_entries_per_byte = 100; ///< Of the file. A study has less than one.
}
