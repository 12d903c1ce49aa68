#include <diffquant/io/table/WideRows.h>

namespace DiffQuant
{
  namespace
  {
    /// Sparse columns are those of a single block, and only the few that have a value are touched.
    void putSparsely(MeasurementsBuilder& builder, const Feature& feature, std::span<const ColumnRef> places,
                     std::span<const double> values)
    {
      const int row = builder.addRow(0, feature);
      for (std::size_t i = 0; i < values.size(); ++i)
        if (!isMissing(values[i])) builder.put(0, row, places[i].column, values[i]);
    }
  }

  void WideRows::add(const Feature& feature, std::span<const ColumnRef> places, std::span<const double> values)
  {
    constexpr std::size_t cells_at_a_time = 100'000;
    if (cells_ == 0 && builder_.data.blocks.front().columns.front().rows) return putSparsely(builder_, feature, places, values);
    blocks_.resize(builder_.data.blocks.size());
    std::vector<double*> rows(blocks_.size());
    for (std::size_t i = 0; i < values.size(); ++i)
    {
      if (isMissing(values[i]) || values[i] == 0) continue;
      const int block = places[i].block;
      if (rows[block] == nullptr)
      {
        Waiting& waiting = blocks_[block];
        waiting.features.push_back(feature);
        rows[block] = &*waiting.values.insert(waiting.values.end(), builder_.data.blocks[block].columns.size(), missing);
      }
      rows[block][places[i].column] = values[i];
    }
    cells_ += values.size();
    if (cells_ >= cells_at_a_time) store();
  }

  void WideRows::store()
  {
    for (int block = 0; block < length(blocks_) && cells_ > 0; ++block)
    {
      builder_.addRows(block, blocks_[block].features, blocks_[block].values);
      blocks_[block].features.clear();
      blocks_[block].values.clear();
    }
    cells_ = 0;
  }
}
