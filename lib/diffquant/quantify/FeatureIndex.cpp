#include <diffquant/base/Error.h>
#include <diffquant/quantify/FeatureIndex.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/MedianPolish.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    struct RunningMean
    {
      double sum = 0;
      int count = 0;

      void add(double value)
      {
        if (isMissing(value)) return;
        sum += value;
        ++count;
      }
      [[nodiscard]] double value() const { return count > 0 ? sum / count : missing; }
    };

    PolishEffects polishBlock(const RunMatrix& run, std::span<const double> offsets, std::span<const FeatureRef> features)
    {
      Matrix table(length(features), run.values.columns());
      for (int i = 0; i < table.rows(); ++i)
        for (int c = 0; c < table.columns(); ++c) table(i, c) = run.values(features[i].row, c) - offsets[c];
      return medianPolish(std::move(table));
    }
  }

  void requirePeptideLevel(const Experiment& experiment, std::string_view tool)
  {
    if (!experiment.protein_level) return;
    throw Error(Fault::IncompatibleData,
                "{} tests peptides, but the input is a table of proteins. Give it the peptide intensities, or use ProteinDEqMS.", tool);
  }

  std::vector<std::vector<FeatureRef>> featuresByGroup(const Experiment& experiment)
  {
    std::vector<std::vector<FeatureRef>> features(experiment.catalog.groups.size());
    for (int b = 0; b < length(experiment.runs); ++b)
      for (int row = 0; row < length(experiment.runs[b].features); ++row)
        features[experiment.runs[b].features[row].group].push_back({b, row});
    return features;
  }

  std::vector<int> rowsOfGroups(const RunMatrix& run, const std::vector<bool>& chosen)
  {
    return indicesWhere(length(run.features), [&](int row) { return chosen[run.features[row].group]; });
  }

  std::vector<double> completeOffsets(const Matrix& values, std::span<const int> rows, std::vector<double> offsets)
  {
    if (countPresent(offsets) == length(offsets)) return offsets;
    std::vector<RunningMean> levels(rows.size());
    for (int i = 0; i < length(rows); ++i)
      for (int c = 0; c < values.columns(); ++c) levels[i].add(values(rows[i], c) - offsets[c]);
    std::vector<double> distances(rows.size());
    for (int c = 0; c < values.columns(); ++c)
    {
      if (!isMissing(offsets[c])) continue;
      for (int i = 0; i < length(rows); ++i) distances[i] = values(rows[i], c) - levels[i].value();
      offsets[c] = countPresent(distances) > 0 ? median(distances) : 0;
    }
    return offsets;
  }

  std::vector<double> offsetsBySample(const Experiment& experiment, const RunOffsets& offsets, int samples)
  {
    std::vector<RunningMean> means(samples);
    for (int b = 0; b < length(offsets); ++b)
      for (int c = 0; c < length(offsets[b]); ++c) means[experiment.runs[b].samples[c]].add(offsets[b][c]);
    std::vector<double> result(samples);
    std::ranges::transform(means, result.begin(), [](const RunningMean& offset) { return offset.count > 0 ? offset.value() : 0; });
    return result;
  }

  void polishLevels(const Experiment& experiment, const RunOffsets& offsets, std::span<const FeatureRef> features, std::span<double> levels)
  {
    // Averaged apart, or a value missing from the brighter of two runs would look like a change.
    std::vector<RunningMean> overall(levels.size());
    std::vector<RunningMean> effects(levels.size());
    while (!features.empty())
    {
      const int b = features.front().run;
      const auto count = std::ranges::upper_bound(features, b, {}, &FeatureRef::run) - features.begin();
      const RunMatrix& run = experiment.runs[b];
      const PolishEffects polish = polishBlock(run, offsets[b], features.first(count));
      for (int c = 0; c < length(run.samples); ++c)
      {
        overall[run.samples[c]].add(polish.overall);
        effects[run.samples[c]].add(polish.columns[c]);
      }
      features = features.subspan(count);
    }
    for (int s = 0; s < length(levels); ++s) levels[s] = overall[s].value() + effects[s].value();
  }

  void markMeasured(const Experiment& experiment, std::span<const FeatureRef> features, std::span<double> measured)
  {
    std::ranges::fill(measured, missing);
    for (const FeatureRef& feature : features)
    {
      const RunMatrix& run = experiment.runs[feature.run];
      for (int c = 0; c < length(run.samples); ++c)
        if (!isMissing(run.values(feature.row, c))) measured[run.samples[c]] = 1;
    }
  }
}
