#include <diffquant/quantify/Counts.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <numeric>

namespace DiffQuant
{
  namespace
  {
    double combineCounts(std::vector<double> counts, PlexCount rule)
    {
      std::erase(counts, 0);
      if (counts.empty()) return missing;
      switch (rule)
      {
      case PlexCount::Min: return std::ranges::min(counts);
      case PlexCount::Mean: return mean(counts);
      case PlexCount::Median: return median(counts);
      case PlexCount::Max: return std::ranges::max(counts);
      case PlexCount::Sum: break;
      }
      return std::reduce(counts.begin(), counts.end());
    }

    class FeatureCounter
    {
    public:
      FeatureCounter(const Experiment& experiment, const Design& design)
          : experiment_(experiment), design_(design), tested_(design.testedSamples()), plexes_(design.plexes())
      {
        for (const RunMatrix& run : experiment.runs)
        {
          const std::vector<int> tested = design.testedAmong(run.samples);
          plex_of_run_.push_back(tested.empty() ? -1 : plexes_.category[run.samples[tested.back()]]);
        }
      }

      [[nodiscard]] std::vector<double> byPlex(std::span<const FeatureRef> features) const
      {
        std::vector<double> counts(plexes_.categories.size());
        for (const FeatureRef feature : features)
          if (plex_of_run_[feature.run] >= 0 && isMeasured_(feature)) ++counts[plex_of_run_[feature.run]];
        return counts;
      }

      [[nodiscard]] double fewestInASample(std::span<const FeatureRef> features) const
      {
        std::vector<double> counts(design_.samples.size());
        for (const FeatureRef feature : features)
        {
          const std::span<const double> values = valuesAt(experiment_, feature);
          for (int c = 0; c < length(values); ++c) counts[experiment_.runs[feature.run].samples[c]] += isMissing(values[c]) ? 0 : 1;
        }
        return std::ranges::min(pick(counts, tested_));
      }

    private:
      [[nodiscard]] bool isMeasured_(FeatureRef feature) const
      {
        const std::span<const double> values = valuesAt(experiment_, feature);
        const std::vector<int>& samples = experiment_.runs[feature.run].samples;
        for (int c = 0; c < length(values); ++c)
          if (!isMissing(values[c]) && design_.samples[samples[c]].role != Sample::Role::Empty) return true;
        return false;
      }

      const Experiment& experiment_;
      const Design& design_;
      std::vector<int> tested_;
      Factor plexes_;
      std::vector<int> plex_of_run_; ///< -1 for a run without tested samples.
    };

    Counts statedCounts(const Catalog& catalog)
    {
      Counts counts;
      for (const ProteinGroup& group : catalog.groups)
      {
        counts.for_prior.push_back(group.count);
        counts.features.push_back(isMissing(group.count) ? 0 : static_cast<int>(group.count));
      }
      return counts;
    }
  }

  Counts countFeatures(const Experiment& experiment, const Design& design, const FeatureIndex& proteins, const CountOptions& options)
  {
    if (experiment.kind.holdsProteins()) return statedCounts(experiment.catalog);
    const FeatureCounter counter(experiment, design);
    Counts counts{std::vector<double>(proteins.size()), std::vector<int>(proteins.size())};
    parallelFor(length(proteins), [&](int p) {
      const std::vector<double> by_plex = counter.byPlex(proteins[p]);
      counts.features[p] = static_cast<int>(std::reduce(by_plex.begin(), by_plex.end()));
      if (options.rule == CountRule::Rows) counts.for_prior[p] = combineCounts(by_plex, options.across_plexes);
      else counts.for_prior[p] = 1 + counter.fewestInASample(proteins[p]);
    });
    return counts;
  }
}
