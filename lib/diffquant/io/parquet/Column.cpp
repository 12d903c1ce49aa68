#include <diffquant/base/Limits.h>
#include <diffquant/io/parquet/Column.h>

#include <fmt/format.h>

#include <cmath>

namespace DiffQuant::Parquet
{
  void Column::advanceTo_(std::int64_t row)
  {
    while (row >= end_)
    {
      start_ = end_;
      if (leaf_.repetition > 0) readList_();
      else if (!entries_.next()) throw Shortage();
      end_ += leaf_.repetition > 0 ? 1 : entries_.size();
    }
  }

  bool Column::hasEntry_()
  {
    if (at_ < entries_.size()) return true;
    if (!entries_.next()) return false;
    at_ = 0;
    return true;
  }

  void Column::addElement_()
  {
    const std::string_view text = hasTexts() ? entries_.values().texts[at_] : "";
    list_bytes_ += sizeof(std::string) + text.size();
    require(list_bytes_ <= Limits::line_bytes, "a list is longer than 64 MiB");
    if (!hasTexts()) list_numbers_.push_back(entries_.values().numbers[at_]);
    else if (list_size_ < std::ssize(list_texts_)) list_texts_[list_size_] = text;
    else list_texts_.emplace_back(text);
    ++list_size_;
  }

  void Column::readList_()
  {
    require(hasEntry_() && entries_.startsRow(at_), "a column has fewer rows than its row group");
    list_size_ = 0;
    list_bytes_ = 0;
    list_numbers_.clear();
    do
    {
      if (entries_.isElement(at_)) addElement_();
      ++at_;
    } while (hasEntry_() && !entries_.startsRow(at_));
  }

  std::string_view Column::spell_(double value)
  {
    if (std::isnan(value)) return {};
    if (value != spelt_number_)
      spelling_ = leaf_.type == Physical::Float ? fmt::format("{}", static_cast<float>(value)) : fmt::format("{}", value);
    spelt_number_ = value;
    return spelling_;
  }

  std::string_view Column::join_()
  {
    joined_.clear();
    for (int element = 0; element < size(); ++element) joined_.append(element == 0 ? "" : ";").append(text(element));
    return joined_;
  }

  void Column::finish(std::int64_t rows)
  {
    if (rows > 0) moveTo(rows - 1);
    require(leaf_.repetition == 0 || !hasEntry_(), "a column has more rows than its row group");
  }
}
