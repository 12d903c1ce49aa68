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

    void keepOnly(InputColumn& column, const std::vector<int>& kept, const std::vector<int>& new_row)
    {
      if (!column.rows) return keepOnly(column.values, kept);
      std::vector<int>& rows = *column.rows;
      const std::vector<int> staying = indicesWhere(length(rows), [&](int i) { return new_row[rows[i]] >= 0; });
      keepOnly(column.values, staying);
      keepOnly(rows, staying);
      for (int& row : rows) row = new_row[row];
    }

    /// `unwanted` is made once for each block, and says which of its rows go.
    RemovalTally removeAndTally(Measurements& measurements, const std::function<std::vector<bool>(const InputBlock&)>& unwanted)
    {
      std::vector<std::int64_t> by_list(measurements.catalog.parents.size());
      for (InputBlock& block : measurements.blocks)
      {
        const std::vector<bool> goes = unwanted(block);
        for (int row = 0; row < length(goes); ++row) by_list[block.features[row].parents] += goes[row] ? 1 : 0;
        block.removeRows([&](int row) { return goes[row]; });
      }
      RemovalTally tally;
      for (int list = 0; list < length(by_list); ++list)
        if (by_list[list] > 0) tally.emplace(measurements.catalog.parent_texts[list], by_list[list]);
      return tally;
    }
  }

  double toIntensity(double value, IntensityScale scale)
  {
    switch (scale)
    {
    case IntensityScale::Log2: return std::exp2(value);
    case IntensityScale::Log10: return std::pow(10.0, value);
    case IntensityScale::Ln: return std::exp(value);
    default: return value;
    }
  }

  double fromIntensity(double intensity, IntensityScale scale)
  {
    return scale > IntensityScale::Linear ? std::log2(intensity) / std::log2(toIntensity(1, scale)) : intensity;
  }

  double InputColumn::search_(int row) const
  {
    const std::vector<int>& listed = rows.value();
    const auto found = std::ranges::lower_bound(listed, row);
    return found != listed.end() && *found == row ? values[found - listed.begin()] : missing;
  }

  std::vector<double> InputColumn::spreadOut(int features) const
  {
    if (!rows) return values;
    std::vector<double> all(features, missing);
    for (int i = 0; i < length(values); ++i) all[(*rows)[i]] = values[i];
    return all;
  }

  void InputColumn::clear()
  {
    values = std::vector<double>();
    rows = std::vector<int>();
  }

  void InputColumn::makeSparse()
  {
    if (rows) return;
    rows = indicesWhere(length(values), [&](int row) { return !isMissing(values[row]); });
    values = pick(values, *rows);
  }

  std::vector<bool> InputBlock::rowsWithValues() const
  {
    std::vector<char> in_sparse(features.size());
    std::vector<int> open = indices(length(features)); // few are left after the first columns
    for (const InputColumn& column : columns)
    {
      if (column.rows) column.forEachValue([&](int row, double) { in_sparse[row] = 1; });
      else std::erase_if(open, [&](int row) { return row < length(column.values) && !isMissing(column.values[row]); });
    }
    std::vector<bool> found(features.size(), true);
    for (const int row : open) found[row] = in_sparse[row] != 0;
    return found;
  }

  std::int64_t InputBlock::removeRows(const std::function<bool(int)>& unwanted)
  {
    std::vector<int> kept = indices(length(features));
    const auto removed = static_cast<std::int64_t>(std::erase_if(kept, std::cref(unwanted)));
    if (removed == 0) return 0;
    std::vector<int> new_row(features.size(), -1);
    for (int i = 0; i < length(kept); ++i) new_row[kept[i]] = i;
    keepOnly(features, kept);
    for (InputColumn& column : columns) keepOnly(column, kept, new_row);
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
    Measurements empty{.source = source,
                       .format = format,
                       .kind = kind,
                       .normalised_by = normalised_by,
                       .standard = standard,

                       .sites = sites};
    for (const InputBlock& block : blocks)
    {
      empty.blocks.emplace_back();
      for (const InputColumn& column : block.columns)
        empty.blocks.back().columns.push_back({column.name, column.aliases, column.channel, column.channel_number});
    }
    return empty;
  }

  RemovalTally Measurements::strikeAccessions(const std::vector<bool>& marked)
  {
    const auto strike = [&](std::vector<int>& members) { return std::erase_if(members, [&](int id) { return marked[id]; }); };
    std::vector<int> remaining = indices(length(catalog.parents));
    for (int& list : remaining)
    {
      std::vector<int> members = catalog.parents[list];
      // A protein table's row keeps its name, which might otherwise become that of another row.
      if (strike(members) > 0 && (members.empty() || !kind.holdsProteins()))
        list = members.empty() ? -1 : catalog.addParents(catalog.joinAccessions(members));
    }
    for (std::vector<int>& group : stated_groups) strike(group);
    RemovalTally removed = removeFeatures([&](const Feature& feature) { return remaining[feature.parents] < 0; });
    for (InputBlock& block : blocks)
      for (Feature& feature : block.features) feature.parents = remaining[feature.parents];
    return removed;
  }

  RemovalTally Measurements::removeFeatures(const std::function<bool(const Feature&)>& unwanted)
  {
    return removeAndTally(*this, [&](const InputBlock& block) {
      std::vector<bool> goes(block.features.size());
      for (int row = 0; row < length(goes); ++row) goes[row] = unwanted(block.features[row]);
      return goes;
    });
  }

  RemovalTally Measurements::removeValueless()
  {
    return removeAndTally(*this, [](const InputBlock& block) {
      std::vector<bool> goes = block.rowsWithValues();
      goes.flip();
      return goes;
    });
  }
}
