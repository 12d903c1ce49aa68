#include <diffquant/base/Error.h>
#include <diffquant/prepare/Assemble.h>
#include <diffquant/prepare/SampleChecks.h>
#include <diffquant/prepare/StoredMeans.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <map>

namespace DiffQuant
{
  namespace
  {
    /// The part of a RunMatrix that one InputBlock supplies: for each of its samples the raw values, or null.
    struct Part
    {
      int input = 0;
      std::vector<const double*> columns;
      std::vector<int> rows; ///< Those with a value.
    };

    std::vector<Part> findParts(const Measurements& measurements, const Design& design, const std::vector<int>& samples)
    {
      std::map<int, std::vector<const double*>> columns;
      for (int j = 0; j < length(samples); ++j)
        for (const ColumnRef& source : design.samples[samples[j]].sources)
        {
          const double*& column = columns.try_emplace(source.block, samples.size()).first->second[j];
          if (column == nullptr) column = measurements.blocks[source.block].columns[source.column].values.data();
        }
      std::vector<Part> parts;
      for (const auto& [input, values] : columns)
      {
        Part& part = parts.emplace_back(Part{input, values, indices(length(measurements.blocks[input].features))});
        std::erase_if(part.rows, [&](int row) {
          return std::ranges::all_of(part.columns, [row](const double* c) { return c == nullptr || isMissing(c[row]); });
        });
      }
      return parts;
    }

    void fillRun(RunMatrix& matrix, const std::vector<Part>& parts, const Measurements& measurements)
    {
      for (const Part& part : parts)
        for (const int row : part.rows) matrix.features.push_back(measurements.blocks[part.input].features[row]);
      matrix.values = Matrix(length(matrix.features), length(matrix.samples));
      int first = 0;
      for (const Part& part : parts)
      {
        constexpr int tile = 64; // rows at a time, so that both layouts stay in the cache
        parallelFor((length(part.rows) + tile - 1) / tile, [&](int t) {
          for (int j = 0; j < length(part.columns); ++j)
            for (int i = t * tile; i < std::min(length(part.rows), (t + 1) * tile) && part.columns[j] != nullptr; ++i)
              if (const double value = part.columns[j][part.rows[i]]; !isMissing(value)) matrix.values(first + i, j) = std::log2(value);
        });
        first += length(part.rows);
      }
    }

    void turnSwapsAround(RunMatrix& matrix, const Design& design)
    {
      const std::vector<int> swapped =
          indicesWhere(length(matrix.samples), [&](int c) { return design.samples[matrix.samples[c]].swapped; });
      for (int row = 0; row < matrix.values.rows(); ++row)
        for (const int c : swapped) matrix.values(row, c) = -matrix.values(row, c);
    }
  }

  Experiment assembleExperiment(Measurements measurements, const Design& design, RunLog& log)
  {
    if (measurements.featureCount() == 0)
      throw Error(Fault::IncompatibleData, "No feature of {} is left to test.{}", measurements.source, log.describeRemovals());
    const Design as_stored = describeStoredMeans(measurements, design);
    Experiment experiment{.kind = measurements.kind,
                          .catalog = std::move(measurements.catalog),
                          .sites = measurements.sites,
                          .preparation = measurements.preparation};
    experiment.kind.values = design.kind.values;
    NameTable runs;
    std::vector<int> last_use(measurements.blocks.size(), -1);
    for (int s = 0; s < length(design.samples); ++s)
    {
      const Sample& sample = design.samples[s];
      const int run = runs.intern(sample.run);
      if (run == length(experiment.runs)) experiment.runs.push_back({sample.run, {}, {}, {}});
      experiment.runs[run].samples.push_back(s);
      for (const ColumnRef& source : sample.sources) last_use[source.block] = std::max(last_use[source.block], run);
    }
    for (int run = 0; run < length(experiment.runs); ++run)
    {
      RunMatrix& matrix = experiment.runs[run];
      const std::vector<Part> parts = findParts(measurements, design, matrix.samples);
      fillRun(matrix, parts, measurements);
      turnSwapsAround(matrix, design);
      for (const Part& part : parts)
        if (last_use[part.input] == run) measurements.blocks[part.input] = {}; // its memory serves the next run
    }
    warnOfBadSamples(experiment, as_stored, log);
    return experiment;
  }
}
