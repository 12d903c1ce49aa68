#include <diffquant/io/parquet/Bytes.h>
#include <diffquant/io/parquet/Compression.h>

#include <snappy-c.h>
#include <zstd.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <memory>
#include <span>

namespace DiffQuant::Parquet
{
  namespace
  {
    constexpr const char* not_unpacked = "a page cannot be unpacked";
    constexpr const char* wrong_size = "a page is not as long as it says";

    /// Offers room in steps. One byte more than expected shows whether the data go on.
    class Output
    {
    public:
      Output(std::string& out, std::size_t size) : out_(out), filled_(out.size()), end_(out.size() + size) {}

      std::span<char> room()
      {
        require(filled_ <= end_, wrong_size);
        if (filled_ == out_.size()) out_.resize(std::min(end_ + 1, 2 * filled_ + (std::size_t{4} << 20U)));
        return std::span(out_).subspan(filled_);
      }

      void advance(std::size_t count) { filled_ += count; }

      void finish()
      {
        require(filled_ == end_, wrong_size);
        out_.resize(end_);
      }

    private:
      std::string& out_;
      std::size_t filled_;
      std::size_t end_;
    };

    void unpackSnappy(std::string_view packed, std::size_t size, std::string& out)
    {
      constexpr std::size_t best_ratio = 32; // three bytes stand for 64 at most
      require(size <= best_ratio * packed.size(), wrong_size);
      out.resize(out.size() + size);
      std::size_t found = size;
      require(snappy_uncompress(packed.data(), packed.size(), out.data() + out.size() - size, &found) == SNAPPY_OK, not_unpacked);
      require(found == size, wrong_size);
    }

    /// A page may hold several gzip members.
    void unpackGzip(std::string_view packed, Output output)
    {
      constexpr int any_header = MAX_WBITS + 32;
      z_stream stream{.next_in = reinterpret_cast<const Bytef*>(packed.data()), .avail_in = static_cast<uInt>(packed.size())};
      if (inflateInit2(&stream, any_header) != Z_OK) throw std::bad_alloc();
      const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
      for (int status = Z_OK; status != Z_STREAM_END || stream.avail_in > 0;)
      {
        if (status == Z_STREAM_END) inflateReset(&stream);
        const std::span<char> room = output.room();
        stream.next_out = reinterpret_cast<Bytef*>(room.data());
        stream.avail_out = static_cast<uInt>(room.size());
        status = inflate(&stream, Z_NO_FLUSH);
        require(status == Z_OK || status == Z_STREAM_END, not_unpacked);
        output.advance(room.size() - stream.avail_out);
      }
      output.finish();
    }

    void unpackZstd(std::string_view packed, Output output)
    {
      thread_local const std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
      if (!context) throw std::bad_alloc();
      ZSTD_DCtx_reset(context.get(), ZSTD_reset_session_only);
      ZSTD_inBuffer from{packed.data(), packed.size(), 0};
      for (std::size_t pending = 1; pending != 0 || from.pos < from.size;)
      {
        const std::span<char> room = output.room();
        ZSTD_outBuffer to{room.data(), room.size(), 0};
        pending = ZSTD_decompressStream(context.get(), &to, &from);
        const bool starved = pending != 0 && from.pos == from.size && to.pos < to.size;
        require(ZSTD_isError(pending) == 0 && !starved, not_unpacked);
        output.advance(to.pos);
      }
      output.finish();
    }
  }

  void unpack(Codec codec, std::string_view packed, std::size_t size, std::string& out)
  {
    switch (packed.empty() ? Codec::None : codec)
    {
    case Codec::None:
      require(packed.size() == size, wrong_size);
      out += packed;
      return;
    case Codec::Snappy: return unpackSnappy(packed, size, out);
    case Codec::Gzip: return unpackGzip(packed, {out, size});
    case Codec::Zstd: return unpackZstd(packed, {out, size});
    case Codec::Lzo: throw Unsupported("LZO compression");
    case Codec::Brotli: throw Unsupported("Brotli compression");
    case Codec::Lz4:
    case Codec::Lz4Raw: throw Unsupported("LZ4 compression");
    }
    throw Unsupported("the compression number " + std::to_string(static_cast<int>(codec)));
  }
}
