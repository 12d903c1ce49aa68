#include <diffquant/model/Measurements.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    template <typename Value>
    void keepOnly(std::vector<Value>& values, const std::vector<int>& rows)
    {
      for (std::size_t i = 0; i < rows.size(); ++i) values[i] = values[rows[i]];
      values.resize(rows.size());
    }
  }

  bool InputBlock::hasValue(int row) const
  {
    return std::ranges::any_of(columns, [row](const InputColumn& column) { return !isMissing(column.values[row]); });
  }

  std::int64_t InputBlock::removeRows(const std::function<bool(int)>& unwanted)
  {
    std::vector<int> kept = indices(length(features));
    const auto removed = static_cast<std::int64_t>(std::erase_if(kept, std::cref(unwanted)));
    if (removed == 0) return 0;
    keepOnly(features, kept);
    for (InputColumn& column : columns) keepOnly(column.values, kept);
    for (std::vector<double>& score : scores) keepOnly(score, kept);
    return removed;
  }

  std::int64_t Measurements::featureCount() const
  {
    std::int64_t count = 0;
    for (const InputBlock& block : blocks) count += length(block.features);
    return count;
  }

  Measurements Measurements::withoutRows() const
  {
    Measurements empty{source, format, isobaric, protein_level};
    for (const InputBlock& block : blocks)
    {
      empty.blocks.emplace_back();
      for (const InputColumn& column : block.columns)
        empty.blocks.back().columns.push_back({column.name, column.aliases, column.channel, column.channel_number});
    }
    return empty;
  }

  std::int64_t Measurements::strikeAccessions(const std::vector<bool>& marked)
  {
    const auto strike = [&](std::vector<int>& members) { return std::erase_if(members, [&](int id) { return marked[id]; }); };
    std::vector<int> remaining = indices(length(catalog.parents));
    for (int& list : remaining)
    {
      std::vector<int> members = catalog.parents[list];
      // A protein table's row keeps its name, which might otherwise become that of another row.
      if (strike(members) > 0 && (members.empty() || !protein_level))
        list = members.empty() ? -1 : catalog.addParents(catalog.joinAccessions(members));
    }
    for (std::vector<int>& group : stated_groups) strike(group);
    for (InputBlock& block : blocks)
      for (Feature& feature : block.features) feature.parents = remaining[feature.parents];
    return removeRows([](const InputBlock& block, int row) { return block.features[row].parents < 0; });
  }

  std::int64_t Measurements::removeRows(const std::function<bool(const InputBlock&, int)>& unwanted)
  {
    std::int64_t removed = 0;
    for (InputBlock& block : blocks) removed += block.removeRows([&](int row) { return unwanted(block, row); });
    return removed;
  }
}
