#include <diffquant/quantify/RunAbundances.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/UnionFind.h>

#include <map>

namespace DiffQuant
{
  namespace
  {
    /// The sets of two or more runs that hold the same samples.
    std::vector<std::vector<int>> findTechnicalRuns(const RunAbundances& abundances)
    {
      UnionFind linked(abundances.runs());
      std::map<int, int> first_run_of_sample;
      for (int r = 0; r < abundances.runs(); ++r)
        for (const int column : abundances.columnsOf(r))
          linked.unite(r, first_run_of_sample.try_emplace(abundances.samples[column], r).first->second);
      std::vector<std::vector<int>> sets = linked.sets();
      std::erase_if(sets, [](const std::vector<int>& runs) { return runs.size() < 2; });
      return sets;
    }

    void separateBases(RunAbundances& abundances, int protein, std::span<const int> runs)
    {
      int measured_runs = 0;
      std::map<int, int> runs_with_value; // by sample
      for (const int r : runs)
      {
        measured_runs += countPresent(abundances.inRun(protein, r)) > 0 ? 1 : 0;
        for (const int column : abundances.columnsOf(r))
          if (!isMissing(abundances.abundances(protein, column))) ++runs_with_value[abundances.samples[column]];
      }
      for (const int r : runs)
      {
        RunningMean in_common;
        for (const int column : abundances.columnsOf(r))
          if (runs_with_value[abundances.samples[column]] == measured_runs) in_common.add(abundances.abundances(protein, column));
        const double base = in_common.count > 0 ? in_common.value() : mean(abundances.inRun(protein, r));
        abundances.bases(protein, r) += base;
        for (double& abundance : abundances.inRun(protein, r)) abundance -= base;
      }
    }
  }

  RunOffsets uniformOffsets(const Experiment& experiment, double offset)
  {
    RunOffsets offsets;
    for (const RunMatrix& run : experiment.runs) offsets.emplace_back(run.samples.size(), offset);
    return offsets;
  }

  RunAbundances::RunAbundances(const Experiment& experiment, int proteins) : bases(proteins, length(experiment.runs)), starts{0}
  {
    for (const RunMatrix& run : experiment.runs)
    {
      samples.insert(samples.end(), run.samples.begin(), run.samples.end());
      starts.push_back(length(samples));
    }
    abundances = Matrix(proteins, length(samples));
  }

  std::vector<int> RunAbundances::columnsOf(int run) const
  {
    std::vector<int> columns = indices(starts[run + 1] - starts[run]);
    for (int& column : columns) column += starts[run];
    return columns;
  }

  std::span<double> RunAbundances::inRun(int protein, int run)
  {
    return abundances.row(protein).subspan(starts[run], starts[run + 1] - starts[run]);
  }

  void RunAbundances::subtract(const RunOffsets& offsets)
  {
    std::vector<double> side_by_side;
    for (const std::vector<double>& own : offsets) side_by_side.insert(side_by_side.end(), own.begin(), own.end());
    subtractFromColumns(abundances, side_by_side);
  }

  void separateBases(RunAbundances& abundances)
  {
    for (const std::vector<int>& runs : findTechnicalRuns(abundances))
      parallelFor(abundances.abundances.rows(), [&](int protein) { separateBases(abundances, protein, runs); });
  }

  Matrix joinRuns(const RunAbundances& abundances, int samples)
  {
    Matrix joined(abundances.abundances.rows(), samples);
    parallelFor(joined.rows(), [&](int protein) {
      std::vector<RunningMean> bases(samples);
      std::vector<RunningMean> rests(samples);
      for (int r = 0; r < abundances.runs(); ++r)
        for (int column = abundances.starts[r]; column < abundances.starts[r + 1]; ++column)
        {
          bases[abundances.samples[column]].add(abundances.bases(protein, r));
          rests[abundances.samples[column]].add(abundances.abundances(protein, column));
        }
      for (int s = 0; s < samples; ++s) joined(protein, s) = bases[s].value() + rests[s].value();
    });
    return joined;
  }

  std::vector<double> joinOffsets(const Experiment& experiment, const RunOffsets& offsets, int samples)
  {
    std::vector<RunningMean> means(samples);
    for (int r = 0; r < length(offsets); ++r)
      for (int c = 0; c < length(offsets[r]); ++c) means[experiment.runs[r].samples[c]].add(offsets[r][c]);
    std::vector<double> joined(samples, 0);
    for (int s = 0; s < samples; ++s)
      if (means[s].count > 0) joined[s] = means[s].value();
    return joined;
  }
}
