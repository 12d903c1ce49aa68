#include <diffquant/methods/precision/IonReader.h>
#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant::Precision
{
  namespace
  {
    /// They move exactly as the loading does. Without normalisation the samples are taken to be on one scale as they are.
    std::vector<double> roughOffsets(const RunMatrix& run, std::span<const int> places, const NormalizationPlan& plan)
    {
      const bool as_given = plan.method == Normalization::None && !plan.done_before;
      std::vector<RunningMean> sums(places.size());
      for (int row = 0; row < run.values.rows(); ++row)
        for (int c = 0; c < length(places); ++c) sums[c].add(run.values(row, places[c]));
      std::vector<double> means;
      means.reserve(sums.size());
      for (const RunningMean& sum : sums) means.push_back(as_given && sum.count > 0 ? 0 : sum.value());
      if (as_given) return means;

      // Those means are higher in a shallow sample, so the samples are normalised on the rows that the most of them have.
      const Anchors anchors = chooseAnchors(run.values, plan.servingRows(run), places);
      const std::vector<double> medians =
          columnMedians(run.values, anchors.rows, places, rowMeans(run.values, anchors.rows, places, means));
      RunningMean shift;
      for (int c = 0; c < length(places); ++c) shift.add(medians[c] - means[c]);
      for (int c = 0; c < length(places); ++c)
        if (!isMissing(medians[c])) means[c] = medians[c] - shift.value();
      return means;
    }
  }

  IonReader::IonReader(const Experiment& experiment, const Design& design, const NormalizationPlan& plan) : experiment_(experiment)
  {
    std::vector<std::vector<int>> places(experiment.runs.size());
    std::vector<std::vector<double>> offsets(experiment.runs.size());
    parallelFor(length(places), [&](int r) {
      const std::vector<int>& samples = experiment.runs[r].samples;
      if (design.testedAmong(samples).empty()) return;
      places[r] = indicesWhere(length(samples), [&](int c) { return design.samples[samples[c]].role != Sample::Role::Empty; });
      offsets[r] = roughOffsets(experiment.runs[r], places[r], plan);
    });
    for (int r = 0; r < length(places); ++r)
    {
      for (int c = 0; c < length(places[r]); ++c)
        columns_.push_back({r, places[r][c], experiment.runs[r].samples[places[r][c]], offsets[r][c]});
      starts_.push_back(length(columns_));
    }
  }

  std::vector<std::pair<int, int>> IonReader::identify(std::span<const FeatureRef> features) const
  {
    std::vector<std::pair<int, int>> ions;
    for (const FeatureRef place : features)
    {
      const auto has_value = [&](const Column& column) { return !isMissing(valuesAt(experiment_, place)[column.place] - column.offset); };
      const Feature& feature = featureAt(experiment_, place);
      if (std::ranges::any_of(ofRun(columns_, place.run), has_value)) ions.emplace_back(feature.peptide, feature.charge);
    }
    return ions;
  }

  Matrix IonReader::read(std::span<const FeatureRef> features) const
  {
    const std::span<const Column> columns = ofRun(columns_, features.front().run);
    Matrix table(length(features), length(columns));
    for (int i = 0; i < table.rows(); ++i)
    {
      const std::span<const double> values = valuesAt(experiment_, features[i]);
      for (int c = 0; c < table.columns(); ++c) table(i, c) = values[columns[c].place] - columns[c].offset;
    }
    const std::vector<int> measured = indicesWhere(table.rows(), [&](int i) { return countPresent(table.row(i)) > 0; });
    if (length(measured) < table.rows()) return table.selectRows(measured);
    return table;
  }
}
