#pragma once

#include <string>
#include <string_view>

namespace DiffQuant::Parquet
{
  enum class Codec
  {
    None,
    Snappy,
    Gzip,
    Lzo,
    Brotli,
    Lz4,
    Zstd,
    Lz4Raw
  };

  /// Appends to `out`, which grows only as far as the data bear out. @throws Damage unless they give exactly `size` bytes.
  void unpack(Codec codec, std::string_view packed, std::size_t size, std::string& out);
}
