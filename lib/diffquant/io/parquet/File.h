#pragma once

#include <diffquant/io/parquet/Compression.h>
#include <diffquant/io/parquet/Schema.h>

#include <fstream>

namespace DiffQuant::Parquet
{
  /// The pages of one column in one row group.
  struct Chunk
  {
    Codec codec = Codec::None;
    std::int64_t entries = 0;
    std::int64_t start = 0; ///< In bytes, as is the size.
    std::int64_t size = 0;
  };

  struct RowGroup
  {
    std::int64_t rows = 0;
    std::vector<Chunk> chunks; ///< One per leaf.
  };

  /// A Parquet file, and what its footer says.
  class File
  {
  public:
    /// @throws Damage, Unsupported
    explicit File(const std::string& path);

    [[nodiscard]] const std::vector<Leaf>& leaves() const { return leaves_; }
    [[nodiscard]] const std::vector<RowGroup>& groups() const { return groups_; }

    /// Into `buffer`, of which it returns a view.
    std::string_view read(std::int64_t start, std::int64_t size, std::string& buffer);

  private:
    void readFooter_(std::string_view footer);
    void checkGroup_(const RowGroup& group) const;
    /// Beyond this, a count of rows or entries is out of all proportion to the file.
    [[nodiscard]] std::int64_t mostEntries_() const;

    std::ifstream stream_;
    std::int64_t size_;
    std::vector<Leaf> leaves_;
    std::vector<RowGroup> groups_;
  };
}
