#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/prepare/Replicates.h>
#include <diffquant/prepare/StoredMeans.h>

#include <algorithm>
#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
    using Role = std::vector<double>; ///< All that the model knows of a sample.

    /// The columns that one mean was made of.
    struct Mean
    {
      std::vector<std::string> names;
      std::set<int> samples; ///< With -1 if the design leaves a column out.
    };

    std::map<int, Mean> findMeans(const Measurements& measurements, const Design& design)
    {
      std::map<std::pair<int, int>, int> sample_at;
      for (int s = 0; s < length(design.samples); ++s)
        for (const ColumnRef& source : design.samples[s].sources) sample_at[{source.block, source.column}] = s;
      std::map<int, Mean> means;
      for (int b = 0; b < length(measurements.blocks); ++b)
        for (int c = 0; c < length(measurements.blocks[b].columns); ++c)
        {
          const InputColumn& column = measurements.blocks[b].columns[c];
          if (column.mean < 0) continue;
          const int sample = sample_at.try_emplace({b, c}, -1).first->second;
          means[column.mean].samples.insert(sample);
          const std::string as_read = column.channel.empty() ? column.name : column.name + ' ' + column.channel;
          findOrAdd(means[column.mean].names, sample < 0 ? as_read : design.samples[sample].name);
        }
      return means;
    }

    bool hasValues(const Measurements& measurements, const Sample& sample)
    {
      return std::ranges::any_of(sample.sources, [&](const ColumnRef& source) {
        const std::vector<double>& values = measurements.blocks[source.block].columns[source.column].values;
        return !std::ranges::all_of(values, [](double value) { return isMissing(value); });
      });
    }

    /// For each sample, what it must share with another for the two to be averaged; empty if it is not tested.
    std::vector<Role> describeRoles(const Design& design)
    {
      std::vector<Role> roles(design.samples.size());
      for (const int s : design.testedSamples())
      {
        roles[s].push_back(design.samples[s].condition);
        for (const Factor& block : design.blocks) roles[s].push_back(block.category[s]);
        for (const Covariate& covariate : design.covariates) roles[s].push_back(covariate.value[s]);
      }
      return roles;
    }

    bool staysWhole(const Mean& mean, const std::vector<Role>& roles)
    {
      std::set<Role> distinct;
      for (const int s : mean.samples) distinct.insert(s < 0 ? Role() : roles[s]);
      return distinct.size() == 1;
    }
  }

  void inferStoredMeans(Measurements& measurements, const Design& own_design)
  {
    int number = 0;
    for (const std::vector<int>& set : setsToAverage(own_design))
    {
      const auto filled = [&](int s) { return hasValues(measurements, own_design.samples[s]); };
      if (set.size() < 2 || std::ranges::count_if(set, filled) != 1) continue;
      for (const int s : set)
        for (const ColumnRef& source : own_design.samples[s].sources)
          measurements.blocks[source.block].columns[source.column].mean = number;
      ++number;
    }
  }

  void checkStoredMeans(const Measurements& measurements, const Design& design, RunLog& log)
  {
    const std::map<int, Mean> means = findMeans(measurements, design);
    if (means.empty()) return;
    const std::vector<Role> roles = describeRoles(design);
    const auto parted = std::ranges::find_if(means, [&](const auto& mean) { return !staysWhole(mean.second, roles); });
    if (parted == means.end()) return;
    const std::string message =
        fmt::format("{} holds only the mean of the technical replicates {}, so they cannot be left out singly or told apart by the design "
                    "or the model. Treat them alike, or give the original input.",
                    measurements.source, quoteList(parted->second.names));
    if (measurements.means_recorded) throw Error(Fault::IncompatibleData, "{}", message);
    log.warn("{}", message);
  }

  Design describeStoredMeans(const Measurements& measurements, Design design)
  {
    for (const auto& [number, mean] : findMeans(measurements, design))
      for (const int s : mean.samples)
      {
        if (s < 0) continue;
        if (hasValues(measurements, design.samples[s])) design.samples[s].name = join(mean.names, "+");
        else design.setAside(s);
      }
    return design;
  }
}
