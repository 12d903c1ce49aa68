#pragma once
// Parquet is read as its specification (apache/parquet-format) lays it out. Every length in a file is checked before it is used.

#include <bit>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string_view>

namespace DiffQuant::Parquet
{
  static_assert(std::endian::native == std::endian::little, "Parquet's numbers are copied as they are stored");

  /// The file contradicts itself. Whoever knows the file and the column makes an Error of it.
  class Damage : public std::runtime_error
  {
    using std::runtime_error::runtime_error;
  };

  /// Data end before they should. A page's header has no stated length, so its reader tries again with more.
  class Shortage : public Damage
  {
  public:
    Shortage() : Damage("data end early") {}
  };

  /// The file is sound, but uses what the message names.
  class Unsupported : public std::runtime_error
  {
    using std::runtime_error::runtime_error;
  };

  inline void require(bool holds, const char* otherwise)
  {
    if (!holds) throw Damage(otherwise);
  }

  /// Takes values from the front of some bytes, which it does not own.
  class Bytes
  {
  public:
    explicit Bytes(std::string_view bytes = {}) : rest_(bytes) {}

    [[nodiscard]] std::string_view rest() const { return rest_; }

    std::string_view take(std::uint64_t count)
    {
      if (count > rest_.size()) throw Shortage();
      const std::string_view taken = rest_.substr(0, count);
      rest_.remove_prefix(count);
      return taken;
    }

    template <typename Number>
    Number fixed()
    {
      Number number{};
      std::memcpy(&number, take(sizeof number).data(), sizeof number);
      return number;
    }

    /// Bytes that follow their own number.
    std::string_view counted() { return take(fixed<std::uint32_t>()); }

    /// ULEB128: seven bits to a byte, the lowest first.
    std::uint64_t varint()
    {
      std::uint64_t number = 0;
      for (unsigned shift = 0; shift < 64; shift += 7)
      {
        const std::uint64_t byte = fixed<std::uint8_t>();
        number |= (byte & 0x7FU) << shift;
        if (byte < 0x80) return number;
      }
      throw Damage("a number has no end");
    }

    /// 0, -1, 1, -2 are stored as 0, 1, 2, 3.
    std::int64_t zigzag()
    {
      const std::uint64_t stored = varint();
      return static_cast<std::int64_t>((stored >> 1U) ^ (0 - (stored & 1U)));
    }

  private:
    std::string_view rest_;
  };
}
