#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace DiffQuant
{
  /// Four to eight digits at once, without a branch on their number.
  inline bool parseFewDigits(std::string_view cell, double& value)
  {
    constexpr std::uint32_t zeros = 0x30303030;
    constexpr std::uint64_t ones = 0x0101010101010101;
    std::uint32_t first = 0;
    std::uint32_t last = 0; // may overlap the first
    std::memcpy(&first, cell.data(), sizeof first);
    std::memcpy(&last, cell.data() + cell.size() - sizeof last, sizeof last);
    std::uint64_t digits = std::uint64_t{last ^ zeros} << 32U | std::uint64_t{first ^ zeros} << 8 * (8 - cell.size());
    if (((digits | (digits + 6 * ones)) & 0xF0 * ones) != 0) return false;
    digits = (digits * 10 + (digits >> 8U)) & 0x00FF00FF00FF00FF;
    digits = (digits * 100 + (digits >> 16U)) & 0x0000FFFF0000FFFF;
    value = static_cast<std::uint32_t>(digits * 10000 + (digits >> 32U));
    return true;
  }

  /// Most intensities are whole numbers, which read the same in every number format. Up to 15 digits convert exactly.
  inline bool parseDigits(std::string_view cell, double& value)
  {
    if (std::endian::native == std::endian::little && cell.size() >= 4 && cell.size() <= 8) return parseFewDigits(cell, value);
    if (cell.empty() || cell.size() > 15) return false;
    std::int64_t number = 0;
    for (const char c : cell)
    {
      if (c < '0' || c > '9') return false;
      number = 10 * number + (c - '0');
    }
    value = static_cast<double>(number);
    return true;
  }
}
