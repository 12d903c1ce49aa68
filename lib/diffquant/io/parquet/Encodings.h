#pragma once

#include <diffquant/io/parquet/Pages.h>

#include <span>

namespace DiffQuant::Parquet
{
  /// The hybrid of repeated and bit-packed runs, in which levels and a dictionary's indices are stored.
  class Runs
  {
  public:
    Runs() = default;
    /// `width` is in bits.
    Runs(std::string_view bytes, unsigned width);
    /// All of the bytes as one bit-packed run, which is how plain booleans are stored.
    [[nodiscard]] static Runs ofBits(std::string_view bytes);

    /// Fills `out`. @throws Damage if the runs end first.
    void read(std::span<std::uint32_t> out);

  private:
    void startRun_();

    Bytes bytes_;
    unsigned width_ = 0;
    std::uint64_t left_ = 0; ///< Of the current run.
    std::uint32_t repeated_ = 0;
    std::string_view packed_; ///< Empty in a repeated run.
    std::uint64_t bit_ = 0;
  };

  /// The values of a page in a delta encoding or BYTE_STREAM_SPLIT, as the plain encoding would have them.
  /// @throws Unsupported for other encodings.
  [[nodiscard]] std::string rewriteAsPlain(const Page& page, Physical type);
}
