#include <diffquant/base/Error.h>
#include <diffquant/methods/tmt/ChannelNormalization.h>
#include <diffquant/methods/tmt/Summaries.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant::Tmt
{
  namespace
  {
    std::vector<int> servingRows(const RunMatrix& run, const std::vector<bool>& serves)
    {
      return indicesWhere(length(run.features), [&](int row) { return serves[run.features[row].group]; });
    }

    void findMedians(const RunMatrix& run, const Design& design, const std::vector<bool>& serves, std::vector<double>& medians)
    {
      const std::vector<int> rows = servingRows(run, serves);
      std::vector<double> values;
      for (int c = 0; c < length(run.samples); ++c)
      {
        values.clear();
        for (const int row : rows)
          if (!isMissing(run.values(row, c))) values.push_back(run.values(row, c));
        medians[run.samples[c]] = medianInPlace(values);
        const Sample& sample = design.samples[run.samples[c]];
        if (values.empty() && sample.role != Sample::Role::Empty && countPresent(run.values.column(c)) > 0)
          throw Error(Fault::IncompatibleData,
                      "Sample '{}' has no value for any protein of -normalization_proteins, so it cannot be normalised. List more "
                      "proteins, or take the sample out of the design.",
                      sample.name);
      }
    }

    /// Replaces the medians of a run's channels by the run's median plus each channel's modal deviation.
    void levelByMode(const RunMatrix& run, const Design& design, const std::vector<bool>& serves, std::vector<double>& levels, RunLog& log)
    {
      std::vector<int> columns = indices(length(run.samples));
      std::erase_if(columns,
                    [&](int c) { return design.samples[run.samples[c]].role == Sample::Role::Empty || isMissing(levels[run.samples[c]]); });
      if (columns.empty()) return;
      const std::vector<double> deviations =
          levelColumns(run.values.selectColumns(columns), servingRows(run, serves), Normalization::Mode, log);
      std::vector<double> levelled;
      levelled.reserve(columns.size());
      for (int i = 0; i < length(columns); ++i) levelled.push_back(levels[run.samples[columns[i]]] - deviations[i]);
      const double centre = median(levelled);
      for (int i = 0; i < length(columns); ++i) levels[run.samples[columns[i]]] = centre + deviations[i];
    }
  }

  std::vector<double> channelOffsets(const Experiment& experiment, const Design& design, const NormalizationOptions& options, RunLog& log)
  {
    const std::vector<bool> serves = groupsForNormalization(experiment.catalog, options, log);
    std::vector<double> levels(design.samples.size(), missing);
    if (options.method != Normalization::None)
      log.forEach("Normalising", length(experiment.runs), [&](int b) { findMedians(experiment.runs[b], design, serves, levels); });
    if (options.method == Normalization::Mode)
      for (const RunMatrix& run : experiment.runs) levelByMode(run, design, serves, levels, log);
    const double common = median(levels);
    for (double& level : levels) level = isMissing(level) ? 0 : level - common;
    return levels;
  }

  Matrix normalizedRows(const RunMatrix& run, std::span<const int> rows, std::span<const double> offsets, double floor)
  {
    Matrix table(length(rows), length(run.samples));
    for (int i = 0; i < table.rows(); ++i)
      for (int c = 0; c < table.columns(); ++c)
        if (const double value = run.values(rows[i], c) - offsets[run.samples[c]]; value >= floor) table(i, c) = value;
    return table;
  }

  double leastUsableValue(const RunMatrix& run, std::span<const double> offsets, double censor_quantile)
  {
    if (isMissing(censor_quantile)) return 0;
    return std::max(0.0, censoringThreshold(normalizedRows(run, indices(run.values.rows()), offsets), censor_quantile));
  }

  ReferenceOutcome normalizeToReference(std::span<double> abundances, const Layout& layout)
  {
    const std::vector<Sample>& samples = layout.design().samples;
    std::vector<double> references;
    std::vector<double> channels;
    int tested_runs = 0;
    for (const std::vector<int>& run : layout.runs())
    {
      channels.clear();
      for (const int s : run)
        if (samples[s].role == Sample::Role::Reference) channels.push_back(abundances[s]);
      references.push_back(mean(channels));
      if (std::ranges::any_of(run, [&](int s) { return samples[s].condition >= 0 && !isMissing(abundances[s]); })) ++tested_runs;
    }
    if (countPresent(references) < 2) return {.lacks_reference = tested_runs > 1};

    ReferenceOutcome outcome;
    const double common = median(references);
    for (int r = 0; r < length(references); ++r)
    {
      const std::size_t unused_before = outcome.unused.size();
      for (const int s : layout.runs()[r])
      {
        if (isMissing(references[r]) && !isMissing(abundances[s])) outcome.unused.push_back({s, abundances[s]});
        abundances[s] += common - references[r];
      }
      if (outcome.unused.size() > unused_before) ++outcome.unused_runs;
    }
    return outcome;
  }
}
