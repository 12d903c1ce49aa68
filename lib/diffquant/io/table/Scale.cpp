#include <diffquant/base/Error.h>
#include <diffquant/io/table/Scale.h>

#include <algorithm>
#include <numbers>

namespace DiffQuant
{
  namespace
  {
    constexpr double largest_logarithm = 200;
    constexpr int least_values = 20; ///< To judge a column on its own.

    std::vector<ColumnRef> allColumns(const Measurements& measurements)
    {
      std::vector<ColumnRef> columns;
      for (int b = 0; b < length(measurements.blocks); ++b)
        for (int c = 0; c < length(measurements.blocks[b].columns); ++c) columns.push_back({b, c});
      return columns;
    }

    /// Without the empty channels, whose noise may look like anything.
    std::vector<ColumnRef> columnsOfSamples(const Design& design)
    {
      std::vector<ColumnRef> columns;
      for (const Sample& sample : design.samples)
        if (sample.role != Sample::Role::Empty) columns.insert(columns.end(), sample.sources.begin(), sample.sources.end());
      return columns;
    }
  }

  void ScaleCheck::Census::add(const Census& other)
  {
    count += other.count;
    zeros += other.zeros;
    negative += other.negative;
    below_one += other.below_one;
    above_three += other.above_three;
    smallest = std::min(smallest, other.smallest);
    largest = std::max(largest, other.largest);
  }

  /// Ratios lie around 1 and are positive. Logarithms of intensities lie above 3, and of those of ratios more than a stray one is negative.
  bool ScaleCheck::Census::looksLogged() const
  {
    const bool negatives = 5 * negative > count || (negative > 2 && 200 * negative > count);
    return largest < largest_usual_logarithm && (2 * above_three > count || negatives);
  }

  /// The noise of a failed run is as small, but spreads further and ends anywhere.
  bool ScaleCheck::Census::looksLikeLogarithmsOf(const Census& others) const
  {
    const auto ends_near = [&](double base) { return std::abs(largest * std::log(base) / std::log(others.largest) - 1) < 0.15; };
    return 4 * smallest > largest && smallest < largest && (ends_near(2) || ends_near(std::numbers::e) || ends_near(10));
  }

  ScaleCheck::Census& ScaleCheck::addCensus_(ColumnRef place)
  {
    if (place.block >= length(censuses_)) censuses_.resize(place.block + 1);
    std::vector<Census>& columns = censuses_[place.block];
    if (place.column >= length(columns)) columns.resize(place.column + 1);
    return columns[place.column];
  }

  double ScaleCheck::unlog_(double value) const
  {
    return toIntensity(std::min(value, largest_logarithm), scale_);
  }

  void ScaleCheck::refuseWrongScale_(const Census& used, const std::string& path) const
  {
    if (scale_ == IntensityScale::Auto && used.looksLogged())
      throw Error(Fault::IncompatibleData,
                  "The intensities of {} look already logged: the largest is {:g}, and {} of {} are negative. If so, give "
                  "-intensities log2 (or log10, ln); if they are not, -intensities linear.",
                  path, used.largest, used.negative, used.count);
    if (scale_ > IntensityScale::Linear && used.largest > largest_logarithm)
      throw Error(Fault::BadOption, "-intensities says that {} holds logarithms, but its values reach {:g}. Leave the option out.", path,
                  used.largest);
  }

  void ScaleCheck::markStrayColumns_(Measurements& measurements, std::span<const ColumnRef> judged, const Census& used)
  {
    const auto looks_logged = [&](ColumnRef place) { return censusOf_(place).count >= least_values && censusOf_(place).looksLogged(); };
    const bool mostly_logged = 2 * std::ranges::count_if(judged, looks_logged) > length(judged);
    for (const ColumnRef place : allColumns(measurements))
    {
      const Census census = censusOf_(place);
      InputColumn& column = measurements.blocks[place.block].columns[place.column];
      const bool logged = scale_ == IntensityScale::Auto && looks_logged(place) && (mostly_logged || census.looksLikeLogarithmsOf(used));
      const bool linear = scale_ > IntensityScale::Linear && census.largest > largest_logarithm;
      if (!column.defect.empty() || !(logged || linear)) continue;
      column.defect =
          fmt::format("{}: the values of '{}' {}{}, and other columns reach {:g}. Put all samples on one scale{}.", measurements.source,
                      column.name, logged ? "look already logged: they end at " : "are not logged: they reach ", census.largest,
                      used.largest, logged ? "; if they are, give -intensities linear" : "");
      if (linear) std::ranges::fill(column.values, missing);
    }
  }

  /// Among logged ratios 0 is the commonest measurement. Among logged intensities, which keep well clear of it, it stands for none.
  void ScaleCheck::blankStandInZeros_(Measurements& measurements, const Census& used, RunLog& log)
  {
    if (used.zeros == 0 || 100 * used.below_one >= used.count) return;
    for (InputBlock& block : measurements.blocks)
      for (InputColumn& column : block.columns) std::ranges::replace(column.values, 1.0, missing);
    log.removed(used.zeros, "values", "they are 0 among logarithms that lie far above it, and so stand for no value");
  }

  void ScaleCheck::finish(Measurements& measurements, const std::optional<Design>& design, RunLog& log)
  {
    const std::vector<ColumnRef> judged = design ? columnsOfSamples(*design) : allColumns(measurements);
    Census used;
    for (const ColumnRef place : judged) used.add(censusOf_(place));
    refuseWrongScale_(used, measurements.source);
    markStrayColumns_(measurements, judged, used);
    measurements.scale = scale_;
    if (scale_ > IntensityScale::Linear && !ratios_) blankStandInZeros_(measurements, used, log);
    if (scale_ <= IntensityScale::Linear && 20 * used.negative > used.count && used.count >= least_values)
      log.warn("{} of {} values are negative and count as missing. If they are logarithms, give -intensities log2; if a background was "
               "subtracted or they were centred, export the intensities from before that step.",
               used.negative, used.count);
  }
}
