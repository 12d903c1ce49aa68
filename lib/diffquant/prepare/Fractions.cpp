#include <diffquant/prepare/Fractions.h>
#include <diffquant/prepare/Replicates.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>
#include <map>

namespace DiffQuant
{
  namespace
  {
    void clearUnusedColumns(Measurements& measurements, const Design& design)
    {
      std::vector<std::vector<bool>> used;
      used.reserve(measurements.blocks.size());
      for (const InputBlock& block : measurements.blocks) used.emplace_back(block.columns.size());
      for (const Sample& sample : design.samples)
        for (const ColumnRef& source : sample.sources) used[source.block][source.column] = true;
      for (int b = 0; b < length(used); ++b)
        for (int c = 0; c < length(used[b]); ++c)
          if (!used[b][c]) measurements.blocks[b].columns[c].clear();
    }

    std::vector<double> averageRepeats(const InputBlock& input, std::span<const int> columns)
    {
      const int rows = length(input.features);
      if (columns.size() == 1) return input.columns[columns.front()].spreadOut(rows);
      Matrix logs(rows, length(columns));
      for (int j = 0; j < logs.columns(); ++j)
        for (int row = 0; row < rows; ++row) logs(row, j) = std::log2(input.columns[columns[j]].at(row));
      subtractFromColumns(logs, relativeLoadings(logs));
      std::vector<double> averages(rows);
      for (int row = 0; row < rows; ++row) averages[row] = std::exp2(mean(logs.row(row)));
      return averages;
    }

    /// Every fraction shows the same `ratios`, so these are averaged like repeats.
    void joinFractions(InputBlock& input, const Sample& sample, bool ratios)
    {
      std::map<int, std::vector<int>> fractions;
      for (const ColumnRef& source : sample.sources) fractions[ratios ? 0 : source.fraction].push_back(source.column);
      std::vector<double> total(input.features.size(), 0);
      for (const auto& [fraction, columns] : fractions)
      {
        const std::vector<double> values = averageRepeats(input, columns);
        for (int row = 0; row < length(total); ++row) total[row] += isMissing(values[row]) ? 0 : values[row];
        for (const int column : columns) input.columns[column].clear();
      }
      std::ranges::replace(total, 0.0, missing);
      InputColumn& first = input.columns[sample.sources.front().column];
      first.values = std::move(total);
      first.rows.reset();
    }
  }

  void gatherSamples(Measurements& measurements, const Design& design)
  {
    clearUnusedColumns(measurements, design);
    if (measurements.kind.isIsobaric()) return;
    InputBlock& input = measurements.blocks.front();
    for (const Sample& sample : design.samples)
      if (sample.sources.size() > 1 || input.columns[sample.sources.front().column].rows)
        joinFractions(input, sample, design.kind.holdsRatios() && !measurements.kind.hasMs1Labels());
  }
}
