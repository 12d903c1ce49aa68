#include <diffquant/base/Limits.h>
#include <diffquant/io/parquet/Encodings.h>

#include <algorithm>

namespace DiffQuant::Parquet
{
  namespace
  {
    constexpr const char* too_long = "a page expands beyond 256 MiB";

    /// Up to 56 bits, the lowest first. They must lie within the bytes.
    std::uint64_t fewBitsAt(std::string_view bytes, std::uint64_t bit, unsigned width)
    {
      const std::size_t at = bit / 8;
      std::uint64_t word = 0;
      if (at + sizeof word <= bytes.size()) std::memcpy(&word, bytes.data() + at, sizeof word);
      else bytes.copy(reinterpret_cast<char*>(&word), sizeof word, at);
      return (word >> (bit % 8)) & ((std::uint64_t{1} << width) - 1);
    }

    std::uint64_t bitsAt(std::string_view bytes, std::uint64_t bit, unsigned width)
    {
      if (width <= 32) return fewBitsAt(bytes, bit, width);
      return fewBitsAt(bytes, bit, 32) | (fewBitsAt(bytes, bit + 32, width - 32) << 32U);
    }

    /// DELTA_BINARY_PACKED: a first value, then blocks of differences, each less the block's smallest. Sums wrap around.
    std::vector<std::uint64_t> readDeltas(Bytes& bytes, int most)
    {
      const std::uint64_t block = bytes.varint();
      const std::uint64_t parts = bytes.varint();
      const std::uint64_t count = bytes.varint();
      require(parts > 0 && block >= parts && block <= Limits::line_bytes && block / parts % 8 == 0,
              "a block of differences has no valid size");
      require(count <= static_cast<std::uint64_t>(most), "a page has more values than entries");
      require(count <= Limits::parquet_page_bytes / sizeof(std::uint64_t), too_long);
      std::vector<std::uint64_t> values{static_cast<std::uint64_t>(bytes.zigzag())};
      while (values.size() < count)
      {
        const auto smallest = static_cast<std::uint64_t>(bytes.zigzag());
        for (const unsigned char width : bytes.take(parts))
        {
          if (values.size() == count) break;
          require(width <= 64, "a difference is wider than 64 bits");
          const std::string_view packed = bytes.take(block / parts * width / 8);
          for (std::uint64_t i = 0; i < block / parts && values.size() < count; ++i)
            values.push_back(values.back() + smallest + bitsAt(packed, i * width, width));
        }
      }
      values.resize(count);
      return values;
    }

    void appendNumber(std::string& plain, std::uint64_t number, std::size_t size)
    {
      plain.append(reinterpret_cast<const char*>(&number), size);
    }

    std::string plainIntegers(const Page& page, std::size_t size)
    {
      Bytes bytes(page.values);
      std::string plain;
      for (const std::uint64_t number : readDeltas(bytes, page.entries)) appendNumber(plain, number, size);
      return plain;
    }

    /// The lengths come before all texts. DELTA_BYTE_ARRAY first says how much of its forerunner each text begins with.
    std::string plainTexts(const Page& page)
    {
      Bytes bytes(page.values);
      std::vector<std::uint64_t> kept;
      if (page.encoding == Encoding::DeltaByteArray) kept = readDeltas(bytes, page.entries);
      const std::vector<std::uint64_t> added = readDeltas(bytes, page.entries);
      if (page.encoding != Encoding::DeltaByteArray) kept.resize(added.size());
      require(kept.size() == added.size(), "the texts of a page lack beginnings or ends");
      std::string plain;
      std::string text;
      for (std::size_t i = 0; i < added.size(); ++i)
      {
        const auto start = static_cast<std::uint32_t>(kept[i]);
        require(start <= text.size(), "a text begins with more than its forerunner has");
        text.erase(start).append(bytes.take(static_cast<std::uint32_t>(added[i])));
        appendNumber(plain, text.size(), sizeof(std::uint32_t));
        require((plain += text).size() <= Limits::parquet_page_bytes, too_long);
      }
      return plain;
    }

    /// BYTE_STREAM_SPLIT: the first bytes of all numbers, then their second, and so on.
    std::string joinStreams(std::string_view streams, std::size_t size)
    {
      require(streams.size() % size == 0, "a page ends within a number");
      const std::size_t count = streams.size() / size;
      std::string plain(streams.size(), '\0');
      for (std::size_t byte = 0; byte < size; ++byte)
        for (std::size_t i = 0; i < count; ++i) plain[i * size + byte] = streams[byte * count + i];
      return plain;
    }
  }

  Runs::Runs(std::string_view bytes, unsigned width) : bytes_(bytes), width_(width)
  {
    require(width <= 32, "an index is wider than 32 bits");
  }

  Runs Runs::ofBits(std::string_view bytes)
  {
    Runs runs({}, 1);
    runs.packed_ = bytes;
    runs.left_ = 8 * bytes.size();
    return runs;
  }

  void Runs::startRun_()
  {
    const std::uint64_t head = bytes_.varint();
    require(head >> 32U == 0, "a run is too long");
    left_ = head >> 1U;
    bit_ = 0;
    repeated_ = 0;
    packed_ = {};
    if ((head & 1U) == 0) repeated_ = static_cast<std::uint32_t>(fewBitsAt(bytes_.take((width_ + 7) / 8), 0, 32));
    else if (width_ == 0) left_ *= 8;
    else
    {
      packed_ = bytes_.take(std::min<std::uint64_t>(left_ * width_, bytes_.rest().size())); // some writers leave out the last padding
      left_ = 8 * packed_.size() / width_;
    }
  }

  void Runs::read(std::span<std::uint32_t> out)
  {
    while (!out.empty())
    {
      if (left_ == 0) startRun_();
      const std::span<std::uint32_t> part = out.first(std::min<std::uint64_t>(left_, out.size()));
      if (packed_.empty()) std::ranges::fill(part, repeated_);
      else
        for (std::size_t i = 0; i < part.size(); ++i) part[i] = static_cast<std::uint32_t>(fewBitsAt(packed_, bit_ + i * width_, width_));
      bit_ += part.size() * width_;
      left_ -= part.size();
      out = out.subspan(part.size());
    }
  }

  std::string rewriteAsPlain(const Page& page, Physical type)
  {
    const bool text = type == Physical::ByteArray;
    const std::size_t size = type == Physical::Int32 || type == Physical::Float ? 4 : 8;
    const bool whole = type == Physical::Int32 || type == Physical::Int64;
    if (page.encoding > Encoding::ByteStreamSplit)
      throw Unsupported(static_cast<int>(page.encoding) == 10 ? "the encoding ALP"
                                                              : "the encoding number " + std::to_string(static_cast<int>(page.encoding)));
    if (page.values.empty()) return {};
    if (page.encoding == Encoding::DeltaBinaryPacked && whole) return plainIntegers(page, size);
    if ((page.encoding == Encoding::DeltaLengthByteArray || page.encoding == Encoding::DeltaByteArray) && text) return plainTexts(page);
    require(page.encoding == Encoding::ByteStreamSplit && !text && type != Physical::Boolean, "a page's encoding does not suit its type");
    return joinStreams(page.values, size);
  }
}
