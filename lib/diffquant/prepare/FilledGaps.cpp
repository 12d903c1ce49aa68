#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/prepare/FilledGaps.h>

#include <algorithm>
#include <map>

namespace DiffQuant
{
  namespace
  {
    constexpr int least_study_values = 100; ///< In the study. Fewer have no range to speak of.
    constexpr double floor_distance = 32;   ///< The factor between a floor and the least measurement.
    constexpr double far_above_one = 1000;  ///< A typical intensity beside which 1 is no measurement.
    constexpr int most_rows_examined = 2000;

    using Columns = std::span<const ColumnSurvey>;

    /// The user types a number with fewer digits than it may have, and it may have been a logarithm.
    bool isSameNumber(double a, double b)
    {
      return std::abs(a - b) <= 1e-8 * b;
    }

    std::int64_t blankValue(InputColumn& column, double unwanted)
    {
      const auto is_it = [=](double value) { return isSameNumber(value, unwanted); };
      const std::int64_t count = std::ranges::count_if(column.values, is_it);
      std::ranges::replace_if(column.values, is_it, missing);
      return count;
    }

    std::int64_t blankEverywhere(Measurements& measurements, Columns columns, double unwanted)
    {
      std::int64_t count = 0;
      for (const ColumnSurvey& column : columns)
        count += column.isConstant() ? 0 : blankValue(columnAt(measurements, column.place), unwanted);
      return count;
    }

    std::int64_t countValues(Columns columns)
    {
      std::int64_t count = 0;
      for (const ColumnSurvey& column : columns) count += column.count;
      return count;
    }

    /// How often the least and the greatest value of a row occur; nothing for a row of equal values.
    struct RowEnds
    {
      double least = infinite;
      int at_least = 0;
      int at_greatest = 0;
    };

    RowEnds findEnds(const InputBlock& block, std::span<const int> columns, int row)
    {
      std::vector<double> values;
      for (const int c : columns)
        if (const double value = block.columns[c].at(row); !isMissing(value)) values.push_back(value);
      if (values.empty()) return {};
      const auto [least, greatest] = std::ranges::minmax(values);
      if (least == greatest) return {};
      return {least, static_cast<int>(std::ranges::count(values, least)), static_cast<int>(std::ranges::count(values, greatest))};
    }

    std::map<int, std::vector<int>> varyingColumnsByBlock(Columns columns)
    {
      std::map<int, std::vector<int>> by_block;
      for (const ColumnSurvey& column : columns)
        if (!column.isConstant()) by_block[column.place.block].push_back(column.place.column);
      return by_block;
    }

    std::int64_t blankRowMinima(Measurements& measurements, Columns columns)
    {
      std::int64_t count = 0;
      for (const auto& [b, own] : varyingColumnsByBlock(columns))
      {
        InputBlock& block = measurements.blocks[b];
        std::vector<double> fillers(block.features.size(), missing);
        for (int row = 0; row < length(fillers); ++row)
          if (const RowEnds ends = findEnds(block, own, row); ends.at_least > 1)
          {
            fillers[row] = ends.least;
            count += ends.at_least;
          }
        for (const int c : own)
          for (InputColumn& column = block.columns[c]; const int i : indices(length(column.values)))
            if (column.values[i] == fillers[column.rows ? (*column.rows)[i] : i]) column.values[i] = missing;
      }
      return count;
    }

    /// The share of rows whose least value repeats, if that is far commoner than for the greatest, which rounding would tie as often.
    double shareOfFilledRows(const Measurements& measurements, Columns columns, double spared)
    {
      const auto step = static_cast<int>(1 + measurements.featureCount() / most_rows_examined);
      int rows = 0;
      int low_ties = 0;
      int high_ties = 0;
      for (const auto& [b, own] : varyingColumnsByBlock(columns))
        for (int row = 0; row < length(measurements.blocks[b].features); row += step, ++rows)
        {
          const RowEnds ends = findEnds(measurements.blocks[b], own, row);
          low_ties += ends.at_least > 1 && ends.least > spared ? 1 : 0;
          high_ties += ends.at_greatest > 1 ? 1 : 0;
        }
      return low_ties >= 10 && 20 * low_ties > rows && low_ties > 5 * high_ties ? 1.0 * low_ties / rows : 0;
    }

    /// The least value of the study, if it repeats and nothing else comes near it; else missing.
    double findFloor(Columns columns)
    {
      double lowest = infinite;
      for (const ColumnSurvey& column : columns) lowest = column.isConstant() ? lowest : std::min(lowest, column.smallest);
      int count = 0;
      double next = infinite;
      for (const ColumnSurvey& column : columns)
      {
        if (column.isConstant()) continue;
        count += column.smallest == lowest ? column.at_smallest : 0;
        next = std::min(next, column.smallest == lowest ? column.next_smallest : column.smallest);
      }
      return (count > 1 || lowest == 1) && next >= floor_distance * lowest ? lowest : missing;
    }

    bool hasManyOnes(Columns columns)
    {
      std::int64_t ones = 0;
      for (const ColumnSurvey& column : columns) ones += column.isConstant() ? 0 : column.ones;
      return ones >= 5 && 500 * ones >= countValues(columns) && typicalValue(columns) >= far_above_one;
    }

    std::string describeFiller(const std::string& entry)
    {
      if (entry == "row") return "The smallest value of a row was treated as missing where it occurred in several samples.";
      if (entry == "sample") return "The imputed value that each sample repeated was treated as missing.";
      return fmt::format("Values of {} were treated as missing.", entry);
    }

    /// Of the values in the columns that have a filler.
    double percentFilled(const Measurements& measurements, Columns columns)
    {
      std::int64_t filled = 0;
      for (const ColumnSurvey& column : columns)
        filled += std::ranges::count(measurements.blocks[column.place.block].columns[column.place.column].values, column.filler);
      return 100.0 * static_cast<double>(filled) / static_cast<double>(countValues(columns));
    }
  }

  void blankFilledGaps(Measurements& measurements, const Design& design, std::span<const std::string> entries, RunLog& log)
  {
    for (const std::string& entry : entries)
    {
      const std::vector<ColumnSurvey> columns = surveyColumns(measurements, design);
      std::int64_t count = 0;
      if (entry == "row") count = blankRowMinima(measurements, columns);
      else if (entry == "sample")
        for (const ColumnSurvey& column : columns) count += blankValue(columnAt(measurements, column.place), column.filler);
      else if (const std::optional<double> number = parseDecimal(entry))
        count = blankEverywhere(measurements, columns, toIntensity(*number, measurements.scale));
      else throw Error(Fault::BadOption, "-missing_values takes numbers, 'sample' and 'row', and '{}' is none of them.", entry);
      log.removed(count, "values", fmt::format("they stand for missing values (-missing_values {})", entry));
      if (count == 0) log.warn("-missing_values {} has no effect: the samples have no such value.", entry);
      else measurements.preparation.add(describeFiller(entry));
    }
  }

  bool blankPlaceholder(Measurements& measurements, Columns columns, double spared, RunLog& log)
  {
    if (countValues(columns) < least_study_values) return false;
    const double placeholder = hasManyOnes(columns) ? 1 : findFloor(columns);
    if (!(placeholder > spared)) return false;
    log.removed(blankEverywhere(measurements, columns, placeholder), "values",
                fmt::format("they are exactly {:g} where {:.3g} is typical, and so stand for no signal",
                            fromIntensity(placeholder, measurements.scale), fromIntensity(typicalValue(columns), measurements.scale)));
    measurements.preparation.add(describeFiller(fmt::format("{:g}", fromIntensity(placeholder, measurements.scale))));
    return true;
  }

  void warnOfFilledGaps(const Measurements& measurements, Columns columns, double spared, RunLog& log)
  {
    constexpr std::string_view harm =
        "An earlier step seems to have imputed the missing values, which hides real changes and causes false discoveries";
    const std::vector<ColumnSurvey> filled =
        pick(columns, indicesWhere(length(columns), [&](int i) { return columns[i].filler > spared; }));
    if (filled.empty())
    {
      if (const double share = shareOfFilledRows(measurements, columns, spared); share > 0)
        log.warn("In {:.0f} % of the rows the least value occurs in several samples. {}. Give -missing_values row to read it as missing.",
                 100 * share, harm);
      return;
    }
    const double first = fromIntensity(filled.front().filler, measurements.scale);
    const double percent = percentFilled(measurements, filled);
    if (std::ranges::count(filled, filled.front().filler, &ColumnSurvey::filler) == std::ssize(filled))
      log.warn("The value {0:.12g} fills {1:.0f} % of the cells of {2} samples. {3}. Give -missing_values {0:.12g} to read it as missing.",
               first, percent, filled.size(), harm);
    else
      log.warn("{} samples each repeat one value, such as {:g}, in {:.0f} % of their cells. {}. Give -missing_values sample to read these "
               "as missing.",
               filled.size(), first, percent, harm);
  }
}
