#include <diffquant/base/Limits.h>
#include <diffquant/io/parquet/File.h>

namespace DiffQuant::Parquet
{
  namespace
  {
    constexpr std::string_view magic = "PAR1";

    /// ColumnMetaData.
    Chunk readChunk(ThriftValue& value)
    {
      Chunk chunk;
      std::int64_t dictionary = 0; // some writers say 0 for none
      value.fields([&](int id, ThriftValue& field) {
        if (id == 4) chunk.codec = static_cast<Codec>(field.count());
        if (id == 5) chunk.entries = field.integer();
        if (id == 7) chunk.size = field.integer();
        if (id == 9) chunk.start = field.integer();
        if (id == 11) dictionary = field.integer();
      });
      if (dictionary > 0 && (dictionary < chunk.start || chunk.start == 0)) chunk.start = dictionary;
      return chunk;
    }

    RowGroup readGroup(ThriftValue& value)
    {
      RowGroup group;
      const auto read_column = [&](int id, ThriftValue& field) {
        if (id == 1 && !field.text().empty()) throw Unsupported("columns in other files");
        if (id == 3) group.chunks.push_back(readChunk(field));
        if (id == 8) throw Unsupported("encryption");
      };
      value.fields([&](int id, ThriftValue& field) {
        if (id == 1) field.elements([&](ThriftValue& column) { column.fields(read_column); });
        if (id == 3) group.rows = field.integer();
      });
      return group;
    }
  }

  File::File(const std::string& path) : stream_(path, std::ios::binary | std::ios::ate), size_(stream_.tellg())
  {
    constexpr std::int64_t ending = 8; // the footer's length and the magic
    constexpr const char* cut = "its end is missing";
    require(size_ >= ending + std::ssize(magic), cut);
    std::string buffer;
    Bytes end(read(size_ - ending, ending, buffer));
    const std::int64_t length = end.fixed<std::uint32_t>();
    if (end.rest() == "PARE") throw Unsupported("encryption");
    require(end.rest() == magic, cut);
    readFooter_(read(size_ - ending - length, length, buffer));
  }

  std::string_view File::read(std::int64_t start, std::int64_t size, std::string& buffer)
  {
    require(start >= 0 && size >= 0 && size <= size_ - start, "a part of it is said to lie outside the file");
    buffer.resize(size);
    require(!stream_.seekg(start).read(buffer.data(), size).fail(), "a part of it cannot be read");
    return buffer;
  }

  std::int64_t File::mostEntries_() const
  {
    return 100'000 + Limits::parquet_entries_per_byte * size_;
  }

  void File::readFooter_(std::string_view footer)
  {
    Bytes bytes(footer);
    ThriftValue(bytes).fields([&](int id, ThriftValue& field) {
      if (id == 2) leaves_ = readSchema(field);
      if (id == 4) field.elements([&](ThriftValue& group) { groups_.push_back(readGroup(group)); });
    });
    require(!leaves_.empty(), "it describes no column");
    std::int64_t rows = 0;
    for (const RowGroup& group : groups_)
    {
      require(group.rows >= 0 && group.rows <= mostEntries_() - rows, "it claims more rows than it can hold");
      rows += group.rows;
      checkGroup_(group);
    }
  }

  void File::checkGroup_(const RowGroup& group) const
  {
    require(group.chunks.size() == leaves_.size(), "a row group lacks columns");
    for (std::size_t c = 0; c < leaves_.size(); ++c)
    {
      const Chunk& chunk = group.chunks[c];
      const bool fits = leaves_[c].repetition == 0 ? chunk.entries == group.rows : chunk.entries >= group.rows;
      require(fits && chunk.entries <= mostEntries_(), "a column has another number of rows than its row group");
      require(chunk.start >= 0 && chunk.size >= 0 && chunk.size <= size_ - chunk.start, "a column is said to lie outside the file");
    }
  }
}
