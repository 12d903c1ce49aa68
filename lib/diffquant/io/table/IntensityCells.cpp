#include <diffquant/base/Error.h>
#include <diffquant/io/table/IntensityCells.h>

#include <algorithm>

namespace DiffQuant
{
  IntensityCells::IntensityCells(const TableLayout& layout, TableRows& table, MeasurementsBuilder& builder, const ReadOptions& options)
      : layout_(layout), table_(table), builder_(builder), options_(options), scale_(options.scale, options.ratios),
        values_(layout.intensities.size())
  {
    const std::optional<Design> design = layout.format->other_columns ? design_() : std::nullopt;
    if (!design) return;
    for (const InputBlock& block : builder.data.blocks) unused_.emplace_back(block.columns.size(), NumberReader(table.hasSemicolons()));
    for (const Sample& sample : design->samples)
      for (const ColumnRef& source : sample.sources) unused_[source.block][source.column].reset();
  }

  std::optional<Design> IntensityCells::design_() const
  {
    return options_.design_of ? options_.design_of(builder_.data) : std::nullopt;
  }

  inline bool IntensityCells::readNumber_(int column, ColumnRef place, double& value)
  {
    if (unused_.empty()) return table_.tryNumber(column, value);
    std::optional<NumberReader>& own = unused_[place.block][place.column];
    if (!own || !table_.holdsTexts(column)) return table_.tryNumber(column, value);
    return own->read(table_.text(column), value, table_.position());
  }

  void IntensityCells::read(const std::vector<ColumnRef>& places, int multiplicity)
  {
    has_values_ = false;
    for (std::size_t i = 0; i < values_.size(); ++i)
    {
      const int column = multiplicity == 0 ? layout_.intensities[i].column : layout_.intensities[i].by_multiplicity[multiplicity - 1];
      values_[i] = missing;
      if (column < 0 || table_.isPlainlyEmpty(column)) continue; // nearly all cells, in a table of many plexes
      if (double number = 0; readNumber_(column, places[i], number))
      {
        values_[i] = scale_.read(number, places[i]);
        has_values_ = has_values_ || (values_[i] > 0 && (number != 0 || options_.ratios));
      }
      else if (!layout_.format->other_columns) throw Error(Fault::FileCorrupt, "{}", table_.notANumber(column));
      else if (std::string& defect = columnAt_(places[i]).defect; defect.empty()) defect = table_.notANumber(column);
    }
  }

  void IntensityCells::blank(int intensity)
  {
    values_[intensity] = missing;
    has_values_ = std::ranges::any_of(values_, [](double value) { return value > 0; });
  }

  void IntensityCells::finish(RunLog& log)
  {
    const std::optional<Design> design = design_();
    scale_.finish(builder_.data, design, log);
    if (!design || design->samples.empty()) return; // a template lists a column however doubtful its numbers are
    for (int b = 0; b < length(unused_); ++b)
      for (int c = 0; c < length(unused_[b]); ++c)
      {
        const std::optional<NumberReader>& numbers = unused_[b][c];
        if (std::string& defect = columnAt_({b, c}).defect; numbers && defect.empty())
          defect = numbers->describeDoubt(builder_.data.source);
      }
  }
}
