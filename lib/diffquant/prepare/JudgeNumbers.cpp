#include <diffquant/base/Error.h>
#include <diffquant/prepare/JudgeNumbers.h>

#include <algorithm>
#include <numbers>

namespace DiffQuant
{
  namespace
  {
    constexpr int least_column_values = 20; ///< To judge a column on its own.

    /// Empty channels are not `judged`: their noise may look like anything.
    struct UsedColumns
    {
      std::vector<const InputColumn*> all;
      std::vector<const InputColumn*> judged;
    };

    UsedColumns findUsedColumns(const Measurements& measurements, const Design& design)
    {
      UsedColumns used;
      for (const Sample& sample : design.samples)
        for (const ColumnRef& source : sample.sources)
        {
          used.all.push_back(&measurements.blocks[source.block].columns[source.column]);
          if (sample.role != Sample::Role::Empty) used.judged.push_back(used.all.back());
        }
      return used;
    }

    WrittenNumbers together(std::span<const InputColumn* const> columns)
    {
      WrittenNumbers numbers;
      for (const InputColumn* column : columns) numbers.add(column->written);
      return numbers;
    }

    std::string describeDoubt(const Notation& notation, IntensityScale scale)
    {
      const std::string doubt = notation.describeDoubt(scale > IntensityScale::Linear);
      return doubt.empty() ? "" : doubt + " Give -decimal_mark point or -decimal_mark comma, or save the file without such separators.";
    }

    /// Ratios lie around 1 and are positive. Logarithms of intensities lie above 3, and of those of ratios more than a stray one is
    /// negative.
    bool lookLogged(const WrittenNumbers& numbers)
    {
      const bool negatives = 5 * numbers.negative > numbers.count || (numbers.negative > 2 && 200 * numbers.negative > numbers.count);
      return numbers.largest < largest_usual_logarithm && (2 * numbers.above_three > numbers.count || negatives);
    }

    bool looksLogged(const InputColumn* column)
    {
      return column->written.count >= least_column_values && lookLogged(column->written);
    }

    /// The noise of a failed run is as small, but spreads further and ends anywhere.
    bool areLogarithmsOf(const WrittenNumbers& own, const WrittenNumbers& others)
    {
      const auto ends_near = [&](double base) { return std::abs(own.largest * std::log(base) / std::log(others.largest) - 1) < 0.15; };
      return 4 * own.smallest > own.largest && own.smallest < own.largest && (ends_near(2) || ends_near(std::numbers::e) || ends_near(10));
    }

    void refuseWrongScale(const Measurements& measurements, const WrittenNumbers& used)
    {
      if (measurements.scale == IntensityScale::Auto && lookLogged(used))
        throw Error(Fault::IncompatibleData,
                    "The intensities of {} look already logged: the largest is {:g}, and {} of {} are negative. If so, give "
                    "-intensities log2 (or log10, ln); if they are not, -intensities linear.",
                    measurements.source, used.largest, used.negative, used.count);
      if (measurements.scale > IntensityScale::Linear && used.largest > largest_logarithm)
        throw Error(Fault::BadOption, "-intensities says that {} holds logarithms, but its values reach {:g}. Leave the option out.",
                    measurements.source, used.largest);
    }

    void markOtherScale(InputColumn& column, const Measurements& measurements, const WrittenNumbers& used, bool mostly_logged)
    {
      const bool logged =
          measurements.scale == IntensityScale::Auto && looksLogged(&column) && (mostly_logged || areLogarithmsOf(column.written, used));
      const bool linear = measurements.scale > IntensityScale::Linear && column.written.largest > largest_logarithm;
      if (!logged && !linear) return;
      column.defect =
          fmt::format("{}: the values of '{}' {}{}, and other columns reach {:g}. Put all samples on one scale{}.", measurements.source,
                      column.name, logged ? "look already logged: they end at " : "are not logged: they reach ", column.written.largest,
                      used.largest, logged ? "; if they are, give -intensities linear" : "");
      if (linear) std::ranges::fill(column.values, missing);
    }

    /// Our mzTab keeps the defects, so that a later design cannot use such a column either.
    void markStrayColumns(Measurements& measurements, const UsedColumns& columns, const WrittenNumbers& used)
    {
      const bool mostly_logged = 2 * std::ranges::count_if(columns.judged, looksLogged) > length(columns.judged);
      for (InputBlock& block : measurements.blocks)
        for (InputColumn& column : block.columns)
        {
          Notation notation = column.written.notation;
          notation.add(used.notation);
          if (column.defect.empty()) markOtherScale(column, measurements, used, mostly_logged);
          if (column.defect.empty()) column.defect = describeDoubt(notation, measurements.scale);
        }
    }

    /// Among logged ratios 0 is the commonest measurement. Among logged intensities, which keep well clear of it, it stands for none.
    void blankStandInZeros(Measurements& measurements, const WrittenNumbers& used, RunLog& log)
    {
      if (used.zeros == 0 || 100 * used.below_one >= used.count) return;
      for (InputBlock& block : measurements.blocks)
        for (InputColumn& column : block.columns) std::ranges::replace(column.values, 1.0, missing);
      log.removed(used.zeros, "values", "they are 0 among logarithms that lie far above it, and so stand for no value");
    }

    void warnOfNegatives(const WrittenNumbers& used, RunLog& log)
    {
      if (20 * used.negative > used.count && used.count >= least_column_values)
        log.warn("{} of {} values are negative and count as missing. If they are logarithms, give -intensities log2; if a background was "
                 "subtracted or they were centred, export the intensities from before that step.",
                 used.negative, used.count);
    }
  }

  void judgeNumbers(Measurements& measurements, const Design& design, RunLog& log)
  {
    const UsedColumns columns = findUsedColumns(measurements, design);
    WrittenNumbers used = together(columns.judged);
    used.notation = together(columns.all).notation;
    if (const std::string doubt = describeDoubt(used.notation, measurements.scale); !doubt.empty())
      throw Error(Fault::FileCorrupt, "{}", doubt);
    refuseWrongScale(measurements, used);
    markStrayColumns(measurements, columns, used);
    for (const InputColumn* column : columns.all)
      if (!column->defect.empty()) throw Error(Fault::FileCorrupt, "{}", column->defect);
    if (measurements.scale > IntensityScale::Linear && !design.kind.holdsRatios()) blankStandInZeros(measurements, used, log);
    if (measurements.scale == IntensityScale::Auto) warnOfNegatives(used, log);
  }
}
