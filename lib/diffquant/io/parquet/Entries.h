#pragma once

#include <diffquant/io/parquet/Encodings.h>

namespace DiffQuant::Parquet
{
  /// Numbers or texts, whichever the column has. A null is missing or empty, and a boolean 0 or 1.
  struct Values
  {
    std::vector<double> numbers;
    std::vector<std::string_view> texts; ///< Trimmed, as the cells of a text file are.
  };

  /// Decodes the entries of a chunk in batches, since one page may hold millions.
  class Entries
  {
  public:
    /// The file and the leaf must outlive the object. @throws Unsupported if the leaf has no plain numbers or texts.
    Entries(File& file, const Leaf& leaf, const Chunk& chunk);

    /// Replaces the batch; false after the last.
    bool next();

    [[nodiscard]] int size() const { return static_cast<int>(definitions_.size()); }
    [[nodiscard]] const Values& values() const { return values_; }
    [[nodiscard]] bool startsRow(int entry) const { return repetitions_[entry] == 0; }
    /// False if the entry only stands for an empty list.
    [[nodiscard]] bool isElement(int entry) const { return definitions_[entry] >= leaf_.element; }

  private:
    void startPage_();
    void readDictionary_(const Page& page);
    void startValues_(const Page& page);
    void readPlain_(Bytes& bytes, std::size_t count, Values& out) const;
    void readIndexed_(std::size_t count);

    const Leaf& leaf_;
    Pages pages_;
    std::int64_t left_in_chunk_;
    int left_in_page_ = 0;

    std::string dictionary_bytes_;
    Values dictionary_; ///< Booleans are read as indices too.

    Runs repetition_runs_;
    Runs definition_runs_;
    bool indexed_ = false;
    Runs index_runs_;
    std::string rewritten_;
    Bytes plain_;

    std::vector<std::uint32_t> repetitions_;
    std::vector<std::uint32_t> definitions_;
    std::vector<std::uint32_t> indices_;
    Values values_;
  };
}
