#include <diffquant/methods/tmt/Summaries.h>
#include <diffquant/stats/CensoredImputation.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/MedianPolish.h>

#include <algorithm>

namespace DiffQuant::Tmt
{
  namespace
  {
    double logSum(std::span<const double> values)
    {
      double sum = 0;
      for (const double value : values)
        if (!isMissing(value)) sum += std::exp2(value);
      return sum > 0 ? std::log2(sum) : missing;
    }

    std::vector<double> summariseLikeMsstats(Matrix table, bool impute)
    {
      std::vector<double> levels(table.columns(), missing);
      const UsableCells usable = findUsableCells(table);
      if (usable.features.empty()) return levels;
      if (length(usable.features) < table.rows()) table = table.selectRows(usable.features);
      if (table.rows() == 1) return {table.values().begin(), table.values().end()};
      if (length(usable.channels) < table.columns()) table = table.selectColumns(usable.channels);
      if (impute) imputeCensored(table);
      const PolishEffects effects = medianPolish(table.transposed());
      for (int c = 0; c < table.columns(); ++c) levels[usable.channels[c]] = effects.overall + effects.rows[c];
      return levels;
    }
  }

  UsableCells findUsableCells(const Matrix& table)
  {
    UsableCells usable{indices(table.rows()), indices(table.columns())};
    std::erase_if(usable.features, [&](int f) { return countPresent(table.row(f)) < 2; });
    std::erase_if(usable.channels,
                  [&](int c) { return std::ranges::all_of(usable.features, [&](int f) { return isMissing(table(f, c)); }); });
    return usable;
  }

  std::vector<double> summarise(Matrix table, Summary summary, bool impute)
  {
    if (summary == Summary::Msstats) return summariseLikeMsstats(std::move(table), impute);
    if (summary == Summary::Polish)
    {
      PolishEffects effects = medianPolish(std::move(table));
      for (double& level : effects.columns) level += effects.overall;
      return std::move(effects.columns);
    }
    std::vector<double> levels(table.columns());
    for (int c = 0; c < table.columns(); ++c) levels[c] = summary == Summary::Median ? median(table.column(c)) : logSum(table.column(c));
    return levels;
  }

  double censoringThreshold(const Matrix& run, double quantile)
  {
    std::vector<double> values(run.values().begin(), run.values().end());
    std::erase_if(values, [](double value) { return !(value > 0); });
    std::ranges::sort(values);
    return quantileOfSorted(values, 0.25) - (quantileOfSorted(values, quantile) - quantileOfSorted(values, 0.75));
  }
}
