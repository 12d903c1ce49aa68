#include <diffquant/prepare/Copies.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/ParallelRanges.h>
#include <diffquant/stats/ZeroIfMissing.h>

#include <algorithm>
#include <map>

namespace DiffQuant
{
  namespace
  {
    constexpr int least_common_values = 20;
    constexpr int most_compared_rows = 200;
    constexpr int most_equal = 4;     ///< More samples with one value in a row share a placeholder.
    constexpr double rounding = 2e-3; ///< log2: what three digits leave of a rescaled copy.
    constexpr double like_moments = 2e-5;

    using Pairs = std::set<std::pair<int, int>>;

    /// Moments of a column that depend neither on its scale nor on the order of its rows, so that no pair need be tried in vain.
    struct Fingerprint
    {
      int run = 0;
      int column = 0;
      int count = 0;
      double variance = 0;
      double third_moment = 0;

      void add(double deviation)
      {
        const double counted = zeroIfMissing(deviation);
        count += isMissing(deviation) ? 0 : 1;
        variance += counted * counted;
        third_moment += counted * counted * counted;
      }
    };

    std::vector<Fingerprint> takeFingerprints(const RunMatrix& run, int number)
    {
      const std::vector<double> means = columnMeans(run.values);
      std::vector<Fingerprint> prints;
      for (const int c : indices(length(means))) prints.push_back({number, c});
      parallelRanges(length(prints), band_of_columns, [&](int first, int end) {
        for (int row = 0; row < run.values.rows(); ++row)
          for (int c = first; c < end; ++c) prints[c].add(run.values(row, c) - means[c]);
      });
      for (Fingerprint& print : prints)
      {
        print.variance /= print.count;
        print.third_moment /= print.count;
      }
      return prints;
    }

    bool differByAFactor(const Experiment& experiment, const Fingerprint& a, const Fingerprint& b)
    {
      if (std::abs(a.third_moment - b.third_moment) > 10 * like_moments * std::pow(a.variance, 1.5)) return false;
      std::vector<double> first = presentValues(experiment.runs[a.run].values.column(a.column));
      std::vector<double> second = presentValues(experiment.runs[b.run].values.column(b.column));
      std::ranges::sort(first);
      std::ranges::sort(second);
      const double shift = mean(first) - mean(second);
      return std::ranges::equal(first, second, [=](double x, double y) { return std::abs(x - y - shift) < rounding; });
    }

    void findWholeCopies(const Experiment& experiment, const Design& design, Pairs& pairs)
    {
      std::vector<std::vector<Fingerprint>> by_run(experiment.runs.size());
      parallelFor(length(by_run), [&](int r) { by_run[r] = takeFingerprints(experiment.runs[r], r); });
      const auto sample_of = [&](const Fingerprint& print) { return experiment.runs[print.run].samples[print.column]; };
      std::vector<Fingerprint> prints;
      for (const std::vector<Fingerprint>& own : by_run)
        std::ranges::copy_if(own, std::back_inserter(prints), [&](const Fingerprint& print) {
          return print.count >= least_common_values && print.variance > 1e-12 &&
                 design.samples[sample_of(print)].role != Sample::Role::Empty;
        });
      std::ranges::stable_sort(prints, {}, [](const Fingerprint& print) { return std::pair(print.count, print.variance); });
      for (auto a = prints.begin(); a != prints.end(); ++a)
        for (auto b = a + 1; b != prints.end() && b->count == a->count && b->variance < (1 + like_moments) * a->variance; ++b)
          if (differByAFactor(experiment, *a, *b))
          {
            pairs.insert(std::minmax({sample_of(*a), sample_of(*b)}));
            break; // a third copy is found beside the second
          }
    }

    void findPartialCopies(const RunMatrix& run, const Design& design, Pairs& pairs)
    {
      const std::vector<int> rows = evenSelection(indices(run.values.rows()), most_compared_rows);
      std::map<std::pair<int, int>, int> agreements;
      for (const int row : rows)
      {
        std::map<double, std::vector<int>> columns_at;
        for (int c = 0; c < run.values.columns(); ++c)
          if (!isMissing(run.values(row, c)) && design.samples[run.samples[c]].role != Sample::Role::Empty)
            columns_at[run.values(row, c)].push_back(c);
        for (const auto& [value, columns] : columns_at)
          for (int i = 1; i < length(columns) && length(columns) <= most_equal; ++i) ++agreements[{columns[i - 1], columns[i]}];
      }
      for (const auto& [columns, agreeing] : agreements)
      {
        const auto in_both = [&, pair = columns](int row) {
          return !isMissing(run.values(row, pair.first) + run.values(row, pair.second));
        };
        if (agreeing >= least_common_values && 5 * agreeing >= 4 * std::ranges::count_if(rows, in_both))
          pairs.insert(std::minmax({run.samples[columns.first], run.samples[columns.second]}));
      }
    }
  }

  Pairs findCopies(const Experiment& experiment, const Design& design)
  {
    Pairs pairs;
    findWholeCopies(experiment, design, pairs);
    for (const RunMatrix& run : experiment.runs) findPartialCopies(run, design, pairs);
    return pairs;
  }
}
