#pragma once

#include <diffquant/io/parquet/Entries.h>

namespace DiffQuant::Parquet
{
  /// One column of one row group, row by row. A row has one value, or those of its list.
  class Column
  {
  public:
    /// The file and the leaf must outlive the object.
    Column(File& file, const Leaf& leaf, const Chunk& chunk) : leaf_(leaf), entries_(file, leaf, chunk) {}

    /// Never backwards. Rows count from 0 in the group.
    void moveTo(std::int64_t row)
    {
      if (row >= end_) advanceTo_(row);
      if (leaf_.repetition == 0) at_ = static_cast<int>(row - start_);
    }

    [[nodiscard]] bool hasTexts() const { return leaf_.type == Physical::ByteArray; }
    [[nodiscard]] int size() const { return leaf_.repetition == 0 ? 1 : list_size_; }
    /// If the column has no texts.
    [[nodiscard]] double number(int element) const
    {
      return leaf_.repetition == 0 ? entries_.values().numbers[at_] : list_numbers_[element];
    }
    /// A number has its shortest exact form. Valid until the next call.
    [[nodiscard]] std::string_view text(int element)
    {
      if (!hasTexts()) return spell_(number(element));
      return leaf_.repetition == 0 ? entries_.values().texts[at_] : list_texts_[element];
    }
    /// The texts of the row with ';' between. Valid until the next call.
    [[nodiscard]] std::string_view joined() { return size() == 1 ? text(0) : join_(); }

    /// @throws Damage unless the column has exactly so many rows.
    void finish(std::int64_t rows);

  private:
    void advanceTo_(std::int64_t row);
    [[nodiscard]] bool hasEntry_();
    void readList_();
    void addElement_();
    [[nodiscard]] std::string_view join_();
    [[nodiscard]] std::string_view spell_(double value);

    const Leaf& leaf_;
    Entries entries_;
    std::int64_t start_ = 0; ///< The rows from here to end_ are at hand.
    std::int64_t end_ = 0;
    int at_ = 0; ///< In the batch: the row's entry, or the first after its list.

    // A list is copied, since it may go on in the next page.
    int list_size_ = 0;
    std::size_t list_bytes_ = 0;
    std::vector<double> list_numbers_;
    std::vector<std::string> list_texts_;
    std::string joined_;

    double spelt_number_ = 0;
    std::string spelling_ = "0";
  };
}
