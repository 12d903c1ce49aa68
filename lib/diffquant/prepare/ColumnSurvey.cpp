#include <diffquant/prepare/ColumnSurvey.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <algorithm>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    constexpr int most_selected = 1000;

    /// Rounded measurements repeat too, but then several values are about as common.
    double findFiller(std::span<const double> sorted)
    {
      double commonest = missing;
      std::int64_t most = 0;
      std::int64_t second_most = 0;
      for (auto first = sorted.begin(), end = first; first != sorted.end(); first = end)
      {
        end = std::find_if(first, sorted.end(), [&](double value) { return value != *first; });
        second_most = std::max(second_most, std::min<std::int64_t>(most, end - first));
        if (end - first > most) std::tie(commonest, most) = std::pair(*first, end - first);
      }
      const bool stands_out = most >= 5 && 50 * most >= std::ssize(sorted) && second_most > 0 && most >= 4 * second_most;
      return stands_out ? commonest : missing;
    }

    void addValue(ColumnSurvey& survey, double value)
    {
      ++survey.count;
      survey.ones += value == 1 ? 1 : 0;
      survey.largest = std::max(survey.largest, value);
      if (value < survey.smallest)
      {
        survey.next_smallest = std::exchange(survey.smallest, value);
        survey.at_smallest = 1;
      }
      else if (value == survey.smallest) ++survey.at_smallest;
      else survey.next_smallest = std::min(survey.next_smallest, value);
    }

    void surveyColumn(std::span<const double> values, ColumnSurvey& survey)
    {
      const int step = 1 + length(values) / most_selected;
      std::vector<double> selected;
      for (const double value : values)
      {
        if (isMissing(value)) continue;
        if (survey.count % step == 0) selected.push_back(value);
        addValue(survey, value);
      }
      if (selected.empty()) return;
      boost::sort::pdqsort(selected.begin(), selected.end()); // without branches, which unordered numbers mispredict
      survey.median = quantileOfSorted(selected, 0.5);
      survey.whole_numbers = std::ranges::all_of(selected, [](double value) { return value == std::round(value); });
      survey.filler = findFiller(selected);
    }
  }

  std::vector<ColumnSurvey> surveyColumns(const Measurements& measurements, const Design& design)
  {
    std::vector<ColumnSurvey> surveys;
    for (int s = 0; s < length(design.samples); ++s)
      for (const ColumnRef& source : design.samples[s].sources)
        if (design.samples[s].role != Sample::Role::Empty) surveys.push_back({.sample = s, .place = source});
    parallelFor(length(surveys), [&](int i) {
      const ColumnRef place = surveys[i].place;
      surveyColumn(measurements.blocks[place.block].columns[place.column].values, surveys[i]);
    });
    return surveys;
  }

  double typicalValue(std::span<const ColumnSurvey> columns)
  {
    std::vector<double> medians;
    for (const ColumnSurvey& column : columns)
      if (!column.isConstant()) medians.push_back(column.median);
    return median(medians);
  }
}
