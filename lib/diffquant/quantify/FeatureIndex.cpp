#include <diffquant/quantify/FeatureIndex.h>

#include <algorithm>

namespace DiffQuant
{
  FeatureIndex indexFeatures(const Experiment& experiment)
  {
    FeatureIndex index(experiment.catalog.groups.size());
    for (int r = 0; r < length(experiment.runs); ++r)
    {
      const std::vector<Feature>& features = experiment.runs[r].features;
      for (int row = 0; row < length(features); ++row) index[features[row].group].push_back({r, row});
    }
    return index;
  }

  std::vector<FeatureRef> gatherFeatures(const FeatureIndex& index, std::span<const int> entries)
  {
    std::vector<FeatureRef> gathered;
    for (const int entry : entries) gathered.insert(gathered.end(), index[entry].begin(), index[entry].end());
    if (!std::ranges::is_sorted(gathered)) std::ranges::sort(gathered);
    return gathered;
  }

  std::vector<std::span<const FeatureRef>> splitByRun(std::span<const FeatureRef> features)
  {
    std::vector<std::span<const FeatureRef>> parts;
    while (!features.empty())
    {
      const auto count = std::ranges::upper_bound(features, features.front().run, {}, &FeatureRef::run) - features.begin();
      parts.push_back(features.first(count));
      features = features.subspan(count);
    }
    return parts;
  }

  int countIons(const Experiment& experiment, std::span<const FeatureRef> features)
  {
    std::vector<Feature> listed;
    listed.reserve(features.size());
    for (const FeatureRef place : features) listed.push_back(featureAt(experiment, place));
    return countIons(std::move(listed));
  }
}
