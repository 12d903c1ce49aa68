#include <diffquant/base/Limits.h>
#include <diffquant/io/parquet/Pages.h>

#include <zlib.h>

#include <algorithm>
#include <optional>

namespace DiffQuant::Parquet
{
  /// PageHeader, with the header of its kind of page.
  struct Pages::Header
  {
    enum class Kind
    {
      Data,
      Index,
      Dictionary,
      DataOfSecondVersion
    };

    Kind kind = Kind::Index;
    int size = 0;
    int packed_size = 0;
    std::optional<std::uint32_t> checksum;
    Page page;
    Encoding of_definitions = Encoding::Rle;
    Encoding of_repetitions = Encoding::Rle;
    int definition_bytes = 0;
    int repetition_bytes = 0;
    bool packed = true;

    void read(int id, ThriftValue& field)
    {
      if (id == 1) kind = static_cast<Kind>(field.count());
      if (id == 2) size = field.count();
      if (id == 3) packed_size = field.count();
      if (id == 4) checksum = static_cast<std::uint32_t>(field.integer());
      if (id == 5) field.fields(std::bind_front(&Header::readData, this));
      if (id == 7) field.fields(std::bind_front(&Header::readDictionary, this));
      if (id == 8) field.fields(std::bind_front(&Header::readSecondVersion, this));
    }

    void readDictionary(int id, ThriftValue& field)
    {
      if (id == 1) page.entries = field.count();
      if (id == 2) page.encoding = static_cast<Encoding>(field.count());
    }

    void readData(int id, ThriftValue& field)
    {
      readDictionary(id, field);
      if (id == 3) of_definitions = static_cast<Encoding>(field.count());
      if (id == 4) of_repetitions = static_cast<Encoding>(field.count());
    }

    void readSecondVersion(int id, ThriftValue& field)
    {
      if (id == 1) page.entries = field.count();
      if (id == 4) page.encoding = static_cast<Encoding>(field.count());
      if (id == 5) definition_bytes = field.count();
      if (id == 6) repetition_bytes = field.count();
      if (id == 7) packed = field.flag();
    }
  };

  namespace
  {
    std::string_view takeLevels(Bytes& bytes, unsigned highest, Encoding encoding)
    {
      if (highest == 0) return {};
      if (encoding != Encoding::Rle) throw Unsupported("levels in the obsolete encoding BIT_PACKED");
      return bytes.counted();
    }

    std::uint32_t checksumOf(std::string_view bytes)
    {
      return static_cast<std::uint32_t>(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
    }
  }

  Pages::Pages(File& file, const Leaf& leaf, const Chunk& chunk)
      : file_(file), leaf_(leaf), codec_(chunk.codec), at_(chunk.start), end_(chunk.start + chunk.size)
  {}

  Pages::Header Pages::readHeader_()
  {
    for (std::int64_t wanted = 1024;; wanted *= 16)
    {
      const std::int64_t size = std::min(wanted, end_ - at_);
      Bytes bytes(file_.read(at_, size, content_));
      try
      {
        Header header;
        ThriftValue(bytes).fields(std::bind_front(&Header::read, &header));
        at_ += size - std::ssize(bytes.rest());
        return header;
      }
      catch (const Shortage&)
      {
        if (size < wanted || size > static_cast<std::int64_t>(Limits::line_bytes)) throw;
      }
    }
  }

  Page Pages::unpackFirstVersion_(const Header& header, std::string_view packed)
  {
    unpack(codec_, packed, header.size, content_);
    Bytes bytes(content_);
    Page page = header.page;
    page.is_dictionary = header.kind == Header::Kind::Dictionary;
    if (!page.is_dictionary)
    {
      page.repetitions = takeLevels(bytes, leaf_.repetition, header.of_repetitions);
      page.definitions = takeLevels(bytes, leaf_.definition, header.of_definitions);
    }
    page.values = bytes.rest();
    return page;
  }

  /// Here the levels are never compressed.
  Page Pages::unpackSecondVersion_(const Header& header, std::string_view packed)
  {
    Bytes stored(packed);
    content_ = stored.take(std::int64_t{header.repetition_bytes} + header.definition_bytes);
    require(std::ssize(content_) <= header.size, "a page is shorter than its levels");
    unpack(header.packed ? codec_ : Codec::None, stored.rest(), header.size - content_.size(), content_);
    Bytes bytes(content_);
    Page page = header.page;
    page.repetitions = bytes.take(header.repetition_bytes);
    page.definitions = bytes.take(header.definition_bytes);
    page.values = bytes.rest();
    return page;
  }

  Page Pages::next()
  {
    for (std::string packed;;)
    {
      const Header header = readHeader_();
      require(header.packed_size <= end_ - at_, "a page is longer than its column");
      require(static_cast<std::size_t>(header.size) <= Limits::parquet_page_bytes, "a page is said to be longer than 256 MiB");
      file_.read(at_, header.packed_size, packed);
      at_ += header.packed_size;
      require(!header.checksum || *header.checksum == checksumOf(packed), "a page fails its checksum");
      content_.clear();
      if (header.kind == Header::Kind::DataOfSecondVersion) return unpackSecondVersion_(header, packed);
      if (header.kind == Header::Kind::Data || header.kind == Header::Kind::Dictionary) return unpackFirstVersion_(header, packed);
    }
  }
}
