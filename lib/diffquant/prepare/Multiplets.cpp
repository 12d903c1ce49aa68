#include <diffquant/prepare/Multiplets.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    using ChannelColumns = std::vector<int>; ///< Of one file, by channel; -1 where it lacks one.

    /// One row of some columns, none of them sparse.
    struct Multiplet
    {
      InputBlock* block;
      const ChannelColumns* columns;
      int row;

      [[nodiscard]] int channels() const { return length(*columns); }
      [[nodiscard]] double& cell(int channel) const { return block->columns[(*columns)[channel]].values[row]; }
      [[nodiscard]] bool has(int channel) const { return (*columns)[channel] >= 0 && !isMissing(cell(channel)); }

      [[nodiscard]] std::pair<int, double> merit() const
      {
        std::pair<int, double> merit;
        for (int c = 0; c < channels(); ++c)
          if (has(c)) merit = {merit.first + 1, merit.second + cell(c)};
        return merit;
      }
    };

    void withDenseColumns(InputBlock& block, std::span<const ChannelColumns> files, const std::function<void()>& action)
    {
      std::vector<InputColumn*> sparse;
      for (const ChannelColumns& columns : files)
        for (const int c : columns)
          if (c >= 0 && block.columns[c].rows) sparse.push_back(&block.columns[c]);
      for (InputColumn* column : sparse)
      {
        column->values = column->spreadOut(length(block.features));
        column->rows.reset();
      }
      action();
      for (InputColumn* column : sparse) column->makeSparse();
    }

    /// The rows of each ion that has several.
    std::vector<std::vector<int>> findRepeatedIons(const InputBlock& block)
    {
      std::map<Feature, std::vector<int>> rows;
      for (int row = 0; row < length(block.features); ++row) rows[block.features[row]].push_back(row);
      std::vector<std::vector<int>> repeated;
      for (auto& [ion, own] : rows)
        if (own.size() > 1) repeated.push_back(std::move(own));
      return repeated;
    }

    /// Returns the number of values that this leaves out.
    std::int64_t moveBestToFirstRow(InputBlock& block, const ChannelColumns& columns, std::span<const int> rows)
    {
      const auto at = [&](int row) { return Multiplet{&block, &columns, row}; };
      const Multiplet best = at(*std::ranges::max_element(rows, {}, [&](int row) { return at(row).merit(); }));
      std::int64_t others = 0;
      for (const int row : rows) others += row == best.row ? 0 : at(row).merit().first;
      for (int c = 0; c < best.channels(); ++c) at(rows.front()).cell(c) = best.cell(c);
      return others;
    }

    std::int64_t giveEachIonOneRow(InputBlock& block, const Design& design)
    {
      const std::vector<std::vector<int>> ions = findRepeatedIons(block);
      if (ions.empty()) return 0;
      std::map<std::string_view, ChannelColumns> files;
      for (const Sample& sample : design.samples)
        for (const ColumnRef& source : sample.sources) files[block.columns[source.column].name].push_back(source.column);

      std::int64_t removed = 0;
      for (const auto& file : files)
        withDenseColumns(block, {&file.second, 1}, [&] {
          for (const std::vector<int>& rows : ions) removed += moveBestToFirstRow(block, file.second, rows);
        });
      std::vector<bool> spare(block.features.size());
      for (const std::vector<int>& rows : ions)
        for (const int row : std::span(rows).subspan(1)) spare[row] = true;
      block.removeRows([&](int row) { return spare[row]; });
      return removed;
    }

    /// The files of each run of the design that has several.
    std::vector<std::vector<ChannelColumns>> findFractions(const InputBlock& block, const Design& design)
    {
      std::map<std::string_view, std::vector<const Sample*>> runs;
      for (const Sample& sample : design.samples)
        if (!sample.run.empty() && sample.role != Sample::Role::Empty) runs[sample.run].push_back(&sample);
      std::vector<std::vector<ChannelColumns>> fractions;
      for (const auto& [run, samples] : runs)
      {
        std::map<std::string_view, ChannelColumns> files;
        for (int s = 0; s < length(samples); ++s)
          for (const ColumnRef& source : samples[s]->sources)
            files.try_emplace(block.columns[source.column].name, samples.size(), -1).first->second[s] = source.column;
        if (files.size() < 2) continue;
        fractions.emplace_back();
        for (auto& [file, columns] : files) fractions.back().push_back(std::move(columns));
      }
      return fractions;
    }

    /// Returns the number of values that this leaves out.
    std::int64_t alignFractions(InputBlock& block, std::span<const ChannelColumns> files, int row)
    {
      const auto in = [&](const ChannelColumns& columns) { return Multiplet{&block, &columns, row}; };
      const Multiplet best = in(*std::ranges::max_element(files, {}, [&](const ChannelColumns& columns) { return in(columns).merit(); }));
      std::int64_t removed = 0;
      for (const ChannelColumns& columns : files)
      {
        const Multiplet other = in(columns);
        bool whole = true;
        for (int c = 0; c < best.channels(); ++c) whole = whole && (other.has(c) || !best.has(c));
        for (int c = 0; c < best.channels() && !whole; ++c)
        {
          if (!other.has(c)) continue;
          other.cell(c) = missing;
          ++removed;
        }
      }
      return removed;
    }
  }

  void chooseMultiplets(Measurements& measurements, const Design& design, RunLog& log)
  {
    if (!measurements.kind.hasMs1Labels()) return;
    InputBlock& block = measurements.blocks.front();
    if (measurements.named_by_sequence && !measurements.kind.holdsProteins())
      log.removed(giveEachIonOneRow(block, design), "values", "the same file has a better peak of the same peptide ion");

    std::int64_t unpaired = 0;
    for (const std::vector<ChannelColumns>& files : findFractions(block, design))
      withDenseColumns(block, files, [&] {
        for (int row = 0; row < length(block.features); ++row) unpaired += alignFractions(block, files, row);
      });
    log.removed(unpaired, "values", "their fraction lacks a channel that a better fraction of the peptide ion has");
  }
}
