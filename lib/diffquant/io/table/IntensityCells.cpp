#include <diffquant/base/Error.h>
#include <diffquant/io/table/IntensityCells.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    std::vector<int> indexByColumn(const std::vector<IntensityColumn>& intensities, int columns)
    {
      if (std::ranges::adjacent_find(intensities, std::greater_equal(), &IntensityColumn::column) != intensities.end()) return {};
      std::vector<int> index(columns, -1);
      for (int i = 0; i < length(intensities); ++i) index[intensities[i].column] = i;
      return index;
    }
  }

  IntensityCells::IntensityCells(const TableLayout& layout, TableRows& table, MeasurementsBuilder& builder, const ReadOptions& options)
      : layout_(layout), table_(table), builder_(builder), options_(options), scale_(options.scale, options.ratios),
        intensity_of_column_(indexByColumn(layout.intensities, length(table.header()))), values_(layout.intensities.size(), missing)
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

  void IntensityCells::noteDefect_(int column, ColumnRef place)
  {
    if (!layout_.format->other_columns) throw Error(Fault::FileCorrupt, "{}", table_.notANumber(column));
    if (std::string& defect = columnAt_(place).defect; defect.empty()) defect = table_.notANumber(column);
  }

  [[gnu::always_inline]] inline void IntensityCells::readCell_(int intensity, int column, ColumnRef place)
  {
    double number = 0;
    if (!table_.tryDigits(column, number) && !readNumber_(column, place, number)) return noteDefect_(column, place);
    values_[intensity] = scale_.read(number, place);
    given_.push_back(intensity);
    has_values_ = has_values_ || (values_[intensity] > 0 && (number != 0 || options_.ratios));
  }

  void IntensityCells::read(const std::vector<ColumnRef>& places, int multiplicity)
  {
    has_values_ = false;
    for (const int i : given_) values_[i] = missing;
    given_.clear();
    // The shorter list is walked: in a table of many plexes nearly all cells are empty.
    const std::span<const FilledCell> filled = table_.filledCells();
    if (multiplicity == 0 && !filled.empty() && filled.size() < values_.size() && !intensity_of_column_.empty())
    {
      for (const FilledCell& cell : filled)
        if (const int i = intensity_of_column_[cell.column]; i >= 0) readCell_(i, cell.column, places[i]);
      return;
    }
    for (int i = 0; i < length(values_); ++i)
    {
      const int column = multiplicity == 0 ? layout_.intensities[i].column : layout_.intensities[i].by_multiplicity[multiplicity - 1];
      if (column >= 0 && !table_.isPlainlyEmpty(column)) readCell_(i, column, places[i]);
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
