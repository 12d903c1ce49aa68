#pragma once

#include <diffquant/io/parquet/File.h>

namespace DiffQuant::Parquet
{
  enum class Encoding
  {
    Plain,
    PlainDictionary = 2,
    Rle,
    BitPacked,
    DeltaBinaryPacked,
    DeltaLengthByteArray,
    DeltaByteArray,
    RleDictionary,
    ByteStreamSplit
  };

  /// A page of either version, unpacked. Its views last until the next page is read.
  struct Page
  {
    bool is_dictionary = false;
    int entries = 0;
    Encoding encoding = Encoding::Plain;
    std::string_view repetitions;
    std::string_view definitions;
    std::string_view values;
  };

  /// The pages of a chunk, one at a time.
  class Pages
  {
  public:
    /// The file and the leaf must outlive the object.
    Pages(File& file, const Leaf& leaf, const Chunk& chunk);

    /// @throws Damage after the last.
    [[nodiscard]] Page next();

  private:
    struct Header;

    Header readHeader_();
    Page unpackFirstVersion_(const Header& header, std::string_view packed);
    Page unpackSecondVersion_(const Header& header, std::string_view packed);

    File& file_;
    const Leaf& leaf_;
    Codec codec_;
    std::int64_t at_;
    std::int64_t end_;
    std::string content_;
  };
}
