#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/testing/GapTrends.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr double least_trend = 2.33; ///< Two-sided p = 0.02, which three triplicates reach if the last is missing.

    /// Samples that differ in nothing but a slope's column, and that column's ranks among them, about zero.
    struct Series
    {
      std::vector<int> samples;
      std::vector<double> ranks;
    };

    /// Ranks, because doses are often tenfold apart.
    std::vector<double> centredRanks(std::span<const double> values)
    {
      std::vector<double> sorted(values.begin(), values.end());
      std::ranges::sort(sorted);
      std::vector<double> ranks;
      ranks.reserve(values.size());
      for (const double value : values)
      {
        const auto ties = std::ranges::equal_range(sorted, value);
        ranks.push_back(static_cast<double>((ties.begin() - sorted.begin()) - (sorted.end() - ties.end())));
      }
      return ranks;
    }

    std::vector<Series> listSeries(const Design& design, const Contrast& contrast)
    {
      std::map<std::pair<int, std::string>, std::vector<int>> groups;
      for (const int s : design.testedSamples())
        if (const Sample& sample = design.samples[s]; contrast.involves(sample.condition))
          groups[{sample.condition, sample.run}].push_back(s);
      std::vector<Series> series;
      for (const auto& [key, samples] : groups)
      {
        const int slope = contrast.slope + (contrast.by_condition.empty() ? 0 : key.first);
        if (samples.size() > 1) series.push_back({samples, centredRanks(pick(design.covariates[slope].value, samples))});
      }
      return series;
    }

    /// Standard normal; positive if the values lie at the upper end. Missing without gaps.
    double trendOfValues(std::span<const double> abundances, std::span<const Series> all)
    {
      double sum = 0;
      double spread = 0;
      for (const auto& [samples, ranks] : all)
      {
        const double count = length(samples);
        const std::vector<int> seen = indicesWhere(length(samples), [&, &own = samples](int i) { return !isMissing(abundances[own[i]]); });
        for (const int i : seen) sum += ranks[i];
        spread += length(seen) * (count - length(seen)) / (count * (count - 1)) * dot(ranks, ranks);
      }
      return spread > 0 ? sum / std::sqrt(spread) : missing;
    }
  }

  void flagGapTrends(Results& results, RunLog& log)
  {
    for (ContrastResults& each : results.contrasts)
    {
      if (each.contrast.slopeTerms().size() != 1) continue;
      const std::vector<Series> series = listSeries(results.design, each.contrast);
      std::vector<double> trends(each.tests.size());
      parallelFor(length(trends), [&](int p) { trends[p] = trendOfValues(results.abundances.row(p), series); });
      const std::vector<int> flagged = indicesWhere(length(trends), [&](int p) { return std::abs(trends[p]) > least_trend; });
      for (const int p : flagged) each.tests[p].addFlag(trends[p] < 0 ? Flag::VanishesAlongSlope : Flag::AppearsAlongSlope);
      if (flagged.empty()) continue;
      log.info("{}: {} of the {} {}s with missing values are missing mostly at one end of the range, so their slopes may understate the "
               "change. They have the flag vanishesAlongSlope or appearsAlongSlope; up to 2 % get it by chance.",
               each.contrast.label, flagged.size(), countPresent(trends), levelName(results.level));
    }
  }
}
