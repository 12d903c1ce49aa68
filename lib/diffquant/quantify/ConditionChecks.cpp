#include <diffquant/quantify/ConditionChecks.h>
#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/PriorFit.h>

#include <map>

namespace DiffQuant
{
  namespace
  {
    constexpr double least_share_of_values = 0.5;
    constexpr double most_scatter_ratio = 2;     ///< Of standard deviations, either way.
    constexpr int least_condition_proteins = 20; ///< With fewer, a condition's scatter is mostly chance.

    using Cells = std::vector<std::vector<int>>; ///< The columns of one condition, run by run.

    std::vector<Cells> groupColumns(std::span<const TestedColumn> columns, int conditions)
    {
      std::vector<std::map<int, std::vector<int>>> by_run(conditions);
      for (int j = 0; j < length(columns); ++j) by_run[columns[j].condition][columns[j].run].push_back(j);
      std::vector<Cells> grouped(conditions);
      for (int c = 0; c < conditions; ++c)
        for (auto& [run, cell] : by_run[c]) grouped[c].push_back(std::move(cell));
      return grouped;
    }

    /// Proteins with a value, per sample of each condition.
    std::vector<double> countValues(const Matrix& abundances, std::span<const TestedColumn> columns, int conditions)
    {
      const std::vector<double> counts = countByColumn(abundances, indices(abundances.rows()), indices(abundances.columns()));
      std::vector<RunningMean> means(conditions);
      for (int j = 0; j < length(columns); ++j) means[columns[j].condition].add(counts[j]);
      std::vector<double> values;
      values.reserve(conditions);
      for (const RunningMean& each : means) values.push_back(each.value());
      return values;
    }

    Variance varianceWithinCells(std::span<const double> abundances, const Cells& cells)
    {
      double squares = 0;
      double df = 0;
      for (const std::vector<int>& cell : cells)
      {
        RunningMean centre;
        for (const int j : cell) centre.add(abundances[j]);
        if (centre.count < 2) continue;
        df += centre.count - 1;
        for (const int j : cell) squares += isMissing(abundances[j]) ? 0 : std::pow(abundances[j] - centre.value(), 2);
      }
      return {squares / df, df};
    }

    /// The geometric mean of the proteins' standard deviations among the replicates of one condition; missing if few have one.
    double typicalScatter(const Matrix& abundances, const Cells& cells)
    {
      std::vector<Variance> estimates;
      for (int p = 0; p < abundances.rows(); ++p)
        if (const Variance estimate = varianceWithinCells(abundances.row(p), cells); estimate.value > 1e-18) estimates.push_back(estimate);
      return length(estimates) < least_condition_proteins ? missing : std::exp(mean(LogVariances(estimates).logs()) / 2);
    }
  }

  bool canCompareConditions(const Design& design)
  {
    return design.conditions.size() > 2;
  }

  void warnOfOddConditions(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design, RunLog& log)
  {
    const int conditions = length(design.conditions);
    const std::vector<double> values = countValues(abundances, columns, conditions);
    const std::vector<Cells> cells = groupColumns(columns, conditions);
    std::vector<double> scatters(conditions);
    parallelFor(conditions, [&](int c) { scatters[c] = typicalScatter(abundances, cells[c]); });

    const double usual_values = median(values);
    const double usual_scatter = countPresent(scatters) > 2 ? median(scatters) : missing;
    for (int c = 0; c < conditions; ++c)
    {
      const double ratio = scatters[c] / usual_scatter;
      std::string finding;
      if (values[c] < least_share_of_values * usual_values)
        finding = fmt::format("number of values is unlike the others': {:.0f} proteins a sample, where {:.0f} are usual", values[c],
                              usual_values);
      else if (ratio > most_scatter_ratio || ratio < 1 / most_scatter_ratio)
        finding = fmt::format("variance is unlike the others': its replicates scatter by {:.2f} log2, where {:.2f} is usual", scatters[c],
                              usual_scatter);
      else continue;
      log.warn("The condition '{}' affects the variances of every comparison, even those that do not include it, and its {}. If these "
               "samples are pools, call the condition 'Norm' or name it in -reference; if they are blanks, call it 'Empty'; -drop_samples "
               "leaves out either. Otherwise test it in a design of its own.",
               design.conditions[c], finding);
    }
  }
}
