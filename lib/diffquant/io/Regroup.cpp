#include <diffquant/io/MeasurementsBuilder.h>
#include <diffquant/io/Regroup.h>
#include <diffquant/model/Design.h>

#include <map>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    using RunOfColumn = std::function<std::string(const std::string&)>;

    bool isGroupedBy(const Measurements& measurements, const RunOfColumn& run_of_column)
    {
      if (!run_of_column || !measurements.kind.isIsobaric()) return static_cast<bool>(run_of_column) == measurements.kind.isIsobaric();
      NameTable runs;
      for (int b = 0; b < length(measurements.blocks); ++b)
        for (const InputColumn& column : measurements.blocks[b].columns)
          if (runs.intern(run_of_column(column.name)) != b) return false;
      return true;
    }

    /// Where names repeat, the nth row of a name in one block is taken for the nth in the others.
    std::vector<int> numberRepeats(const InputBlock& block)
    {
      std::map<std::tuple<int, int, int>, int> seen;
      std::vector<int> repeats;
      repeats.reserve(block.features.size());
      for (const Feature& feature : block.features) repeats.push_back(seen[{feature.peptide, feature.charge, feature.parents}]++);
      return repeats;
    }

    /// Moves columns that belong together, with the rows in which one of them has a value. Without `repeats`, all rows are new.
    void moveColumns(InputBlock& from, std::span<const int> columns, std::span<const int> repeats, MeasurementsBuilder& builder, int to)
    {
      std::vector<int> new_rows(from.features.size(), -1);
      for (const int c : columns) from.columns[c].forEachValue([&](int row, double) { new_rows[row] = 0; });
      for (int row = 0; row < length(new_rows); ++row)
        if (new_rows[row] == 0)
          new_rows[row] = repeats.empty() ? builder.addRow(to, from.features[row]) : builder.findRow(to, from.features[row], repeats[row]);
      for (const int c : columns)
      {
        const InputColumn old = std::exchange(from.columns[c], {});
        const int column = builder.addColumn(to, {.name = old.name,
                                                  .aliases = old.aliases,
                                                  .defect = old.defect,
                                                  .mean = old.mean,
                                                  .written = old.written,
                                                  .contaminants = old.contaminants});
        old.forEachValue([&](int row, double value) { builder.put(to, new_rows[row], column, value); });
      }
    }
  }

  bool regroupColumns(Measurements& measurements, const RunOfColumn& run_of_column, RunLog& log)
  {
    if (measurements.named_by_sequence || measurements.kind.hasMs1Labels() || isGroupedBy(measurements, run_of_column)) return false;
    std::vector<InputBlock> blocks = std::exchange(measurements.blocks, {});
    MeasurementsBuilder builder;
    builder.data = std::move(measurements);
    builder.data.kind.labels = run_of_column ? LabelKind::Isobaric : LabelKind::None;
    for (InputBlock& block : blocks)
    {
      std::map<int, std::vector<int>> columns_by_target;
      for (int c = 0; c < length(block.columns); ++c)
        columns_by_target[builder.blockNamed(run_of_column ? run_of_column(block.columns[c].name) : "")].push_back(c);
      const std::vector<int> repeats = blocks.size() > 1 ? numberRepeats(block) : std::vector<int>();
      for (const auto& [target, columns] : columns_by_target) moveColumns(block, columns, repeats, builder, target);
    }
    RunLog unheard;
    measurements = builder.finish(unheard);
    if (run_of_column) log.info("By the design, the study is isobaric: {}.", describeSize(measurements));
    return true;
  }
}
