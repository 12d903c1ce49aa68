#include <diffquant/base/Error.h>
#include <diffquant/io/table/IntensityCells.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// The columns of the table that hold this intensity.
    std::vector<int> columnsOf(const IntensityColumn& intensity)
    {
      std::vector<int> columns = intensity.by_multiplicity.empty() ? std::vector{intensity.column} : intensity.by_multiplicity;
      std::erase(columns, -1);
      return columns;
    }
  }

  IntensityCells::IntensityCells(const TableLayout& layout, TableRows& table, MeasurementsBuilder& builder, const ReadOptions& options)
      : layout_(layout), table_(table), builder_(builder), options_(options), values_(layout.intensities.size(), missing)
  {
    builder.data.scale = options.scale;
    table.numbers().stateDecimalMark(options.decimal_mark);
    if (options.decimal_mark == 0) surveyNotation_();
  }

  /// 1.040 may stand above the 1.040.000 that explains it.
  void IntensityCells::surveyNotation_()
  {
    constexpr int cells = 20'000;
    const std::unique_ptr<TableRows> rows = table_.reopen();
    double ignored = 0;
    for (int seen = 0; seen < cells && rows->nextRow(); seen += length(values_))
      for (const IntensityColumn& intensity : layout_.intensities) rows->tryNumber(intensity.column, ignored);
    table_.numbers().learnFrom(rows->numbers());
  }

  void IntensityCells::noteDefect_(int column, InputColumn& target)
  {
    if (!target.defect.empty()) return;
    target.defect = table_.notANumber(column) + (options_.decimal_mark == 0 ? "" : " Check -decimal_mark too.");
    if (!layout_.format->other_columns) throw Error(Fault::FileCorrupt, "{}", target.defect);
  }

  double IntensityCells::asIntensity_(double number) const
  {
    const bool logged = options_.scale > IntensityScale::Linear;
    return logged && std::isfinite(number) ? toIntensity(std::min(number, largest_logarithm), options_.scale) : number;
  }

  void IntensityCells::countAsContaminant(const std::vector<ColumnRef>& places)
  {
    for (int i = 0; i < length(values_); ++i)
      for (const int column : columnsOf(layout_.intensities[i]))
        if (double number = missing; table_.tryNumber(column, number) && isIntensity(asIntensity_(number)))
          builder_.data.blocks[places[i].block].columns[places[i].column].contaminants += asIntensity_(number);
  }

  void IntensityCells::read(const std::vector<ColumnRef>& places, int multiplicity)
  {
    if (places_.empty()) places_ = places;
    const auto target = [&](int i) -> InputColumn& { return builder_.data.blocks[places[i].block].columns[places[i].column]; };
    has_values_ = false;
    for (int i = 0; i < length(values_); ++i)
    {
      const int column = multiplicity == 0 ? layout_.intensities[i].column : layout_.intensities[i].by_multiplicity[multiplicity - 1];
      double number = values_[i] = missing;
      if (column >= 0 && !table_.tryNumber(column, number)) noteDefect_(column, target(i));
      if (isMissing(number)) continue;
      target(i).written.add(number);
      values_[i] = asIntensity_(number);
      has_values_ = has_values_ || (values_[i] > 0 && (number != 0 || options_.ratios));
    }
  }

  void IntensityCells::blank(int intensity)
  {
    values_[intensity] = missing;
    has_values_ = std::ranges::any_of(values_, [](double value) { return value > 0; });
  }

  /// One for each intensity. The separator and the table's other numbers, such as q-values, say which decimal mark to expect.
  std::vector<Notation> IntensityCells::notations_() const
  {
    std::vector<Notation> notations(values_.size());
    std::vector<bool> is_intensity(table_.header().size());
    for (int i = 0; i < length(values_); ++i)
      for (const int column : columnsOf(layout_.intensities[i]))
      {
        notations[i].add(table_.numbers().notationOf(column));
        is_intensity[column] = true;
      }
    Notation others;
    for (int column = 0; column < length(is_intensity); ++column)
      if (!is_intensity[column]) others.add(table_.numbers().notationOf(column));
    for (Notation& notation : notations)
      for (const char mark : {'.', ','}) notation[mark].expected = mark == table_.usualDecimalMark() || others[mark].decimal;
    return notations;
  }

  void IntensityCells::finish()
  {
    const std::vector<Notation> notations = notations_();
    if (!layout_.format->isLong())
    {
      for (int i = 0; i < length(places_); ++i)
        builder_.data.blocks[places_[i].block].columns[places_[i].column].written.notation = notations[i];
      return;
    }
    Notation common;
    for (const Notation& notation : notations) common.add(notation);
    for (InputBlock& block : builder_.data.blocks)
      for (InputColumn& column : block.columns) column.written.notation = common;
  }
}
