#include <diffquant/quantify/Intensities.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

namespace DiffQuant
{
  namespace
  {
    std::vector<double> logTotals(const RunMatrix& run, const Design& design, const std::vector<bool>& serves)
    {
      std::vector<double> totals(run.samples.size());
      for (int row = 0; row < run.values.rows(); ++row)
        for (int c = 0; c < length(totals) && serves[run.features[row].group]; ++c)
          if (!isMissing(run.values(row, c))) totals[c] += std::exp2(run.values(row, c));
      for (int c = 0; c < length(totals); ++c)
        totals[c] = totals[c] > 0 && design.samples[run.samples[c]].role != Sample::Role::Empty ? std::log2(totals[c]) : missing;
      return totals;
    }
  }

  double featureIntensity(const Experiment& experiment, const Design& design, FeatureRef feature, const RunOffsets& offsets)
  {
    const std::vector<int>& samples = experiment.runs[feature.run].samples;
    const std::span<const double> values = valuesAt(experiment, feature);
    RunningMean intensity;
    for (int c = 0; c < length(values); ++c)
      if (design.samples[samples[c]].isTested()) intensity.add(values[c] - offsets[feature.run][c]);
    return intensity.value();
  }

  std::vector<double> proteinIntensities(const Experiment& experiment, const Design& design, const FeatureIndex& proteins,
                                         const RunOffsets& offsets)
  {
    std::vector<double> intensities(proteins.size());
    parallelFor(length(proteins), [&](int p) {
      RunningMean intensity;
      for (const FeatureRef feature : proteins[p]) intensity.add(featureIntensity(experiment, design, feature, offsets));
      intensities[p] = intensity.value();
    });
    return intensities;
  }

  bool tellsIntensities(const Experiment& experiment, std::span<const double> intensities)
  {
    constexpr double least_spread = 0.5; // log2; the proteins of a study spread by 1 to 3
    return experiment.kind.showsIntensity() && variance(intensities) >= least_spread * least_spread;
  }

  RunOffsets totalIntensities(const Experiment& experiment, const Design& design, const std::vector<bool>& serves)
  {
    RunOffsets totals(experiment.runs.size());
    parallelFor(length(totals), [&](int r) { totals[r] = logTotals(experiment.runs[r], design, serves); });
    RunningMean centre;
    for (int r = 0; r < length(totals); ++r)
      for (const int c : design.testedAmong(experiment.runs[r].samples)) centre.add(totals[r][c]);
    for (std::vector<double>& own : totals)
      for (double& total : own) total -= centre.value();
    return totals;
  }
}
