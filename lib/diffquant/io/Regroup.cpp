#include <diffquant/io/MeasurementsBuilder.h>
#include <diffquant/io/Regroup.h>
#include <diffquant/model/Design.h>

#include <map>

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

    /// A row of the table is in every block in which it has a value. Where names repeat, the nth row of a name in one block is taken
    /// for the nth in the others.
    void moveRows(const InputBlock& block, std::span<const ColumnRef> places, MeasurementsBuilder& builder)
    {
      std::map<std::tuple<int, int, int>, int> seen;
      for (int row = 0; row < length(block.features); ++row)
      {
        const Feature& feature = block.features[row];
        const int repeat = seen[{feature.peptide, feature.charge, feature.parents}]++;
        for (int c = 0; c < length(places); ++c)
          if (const double value = block.columns[c].at(row); !isMissing(value))
            builder.put(places[c].block, builder.findRow(places[c].block, feature, repeat), places[c].column, value);
      }
    }
  }

  bool regroupColumns(Measurements& measurements, const RunOfColumn& run_of_column)
  {
    if (measurements.named_by_sequence || measurements.kind.hasMs1Labels() || isGroupedBy(measurements, run_of_column)) return false;
    const std::vector<InputBlock> blocks = std::move(measurements.blocks);
    MeasurementsBuilder builder;
    builder.data = std::move(measurements);
    builder.data.blocks.clear();
    builder.data.kind.labels = run_of_column ? LabelKind::Isobaric : LabelKind::None;
    for (const InputBlock& block : blocks)
    {
      std::vector<ColumnRef> places;
      for (const InputColumn& column : block.columns)
      {
        const int target = builder.blockNamed(run_of_column ? run_of_column(column.name) : "");
        places.push_back(
            {target,
             builder.addColumn(target, {.name = column.name, .aliases = column.aliases, .defect = column.defect, .mean = column.mean})});
      }
      moveRows(block, places, builder);
    }
    RunLog unheard;
    measurements = builder.finish(unheard);
    return true;
  }
}
