#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/prepare/Normalization.h>
#include <diffquant/prepare/Replicates.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>
#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
    using Sets = std::vector<std::vector<int>>;

    /// The samples that share subject, condition and plex, in order of the first of each set. Others stay alone.
    Sets findReplicates(const Design& design)
    {
      Sets sets;
      NameTable keys;
      for (int s = 0; s < length(design.samples); ++s)
      {
        const Sample& sample = design.samples[s];
        const int set = keys.intern(sample.condition < 0 ? std::to_string(s)
                                                         : fmt::format("{}\t{}\t{}", sample.subject, sample.condition, sample.plex));
        sets.resize(keys.size());
        sets[set].push_back(s);
      }
      return sets;
    }

    bool hasBiologicalReplicates(const Design& design)
    {
      std::set<std::pair<int, std::string>> subjects;
      for (const int s : design.testedSamples()) subjects.insert({design.samples[s].condition, design.samples[s].subject});
      return subjects.size() > design.conditions.size();
    }

    /// Whether the block's levels are the subjects, under whatever name.
    bool isPairing(const Factor& block, const Design& design)
    {
      std::set<std::string> subjects;
      std::set<std::pair<std::string, int>> pairs;
      for (const int s : design.testedSamples())
      {
        subjects.insert(design.samples[s].subject);
        pairs.emplace(design.samples[s].subject, block.level[s]);
      }
      return pairs.size() == subjects.size() && subjects.size() == block.levels.size();
    }

    void describeSubjects(const Design& design, bool biological, RunLog& log)
    {
      std::map<std::string, std::set<int>> conditions;
      std::map<std::pair<std::string, int>, std::set<std::string>> plexes;
      for (const int s : design.testedSamples())
      {
        const Sample& sample = design.samples[s];
        conditions[sample.subject].insert(sample.condition);
        plexes[{sample.subject, sample.condition}].insert(sample.plex);
      }
      const auto spread = [](const auto& entry) { return entry.second.size() > 1; };
      const auto recurring = std::ranges::count_if(conditions, spread);
      if (recurring > 0 && std::ranges::any_of(design.blocks, [&](const Factor& block) { return isPairing(block, design); }))
        log.info("{} subjects occur in several conditions, and their samples are paired.", recurring);
      else if (recurring > 0 && biological)
        log.warn("{} subjects occur in several conditions, and their samples are NOT paired. If these are the same individuals, add "
                 "-blocks subject; if each group was merely numbered from 1, the analysis is right as it is.",
                 recurring);
      if (const auto repeated = std::ranges::count_if(plexes, spread); repeated > 0 && biological)
        log.warn(
            "{} subjects were measured in several plexes and count once in each, which overstates the evidence. TMTMixedModel models this.",
            repeated);
    }

    Design mergeSamples(const Design& design, const Sets& sets)
    {
      std::vector<int> firsts;
      for (const std::vector<int>& set : sets) firsts.push_back(set.front());
      Design merged = design.select(firsts);
      for (int m = 0; m < length(sets); ++m)
        for (const int s : std::span(sets[m]).subspan(1))
        {
          const Sample& sample = design.samples[s];
          for (const Factor& block : design.blocks)
            if (block.level[s] != block.level[firsts[m]])
              throw Error(Fault::IncompatibleData,
                          "'{}' and '{}' are technical replicates of the subject '{}' and would be averaged, but they differ "
                          "in the block '{}'. Leave that block out, or give -subjects independent.",
                          design.samples[firsts[m]].name, sample.name, sample.subject, block.name);
          for (int c = 0; c < length(design.covariates); ++c)
            merged.covariates[c].value[m] += (design.covariates[c].value[s] - design.covariates[c].value[firsts[m]]) / length(sets[m]);
          merged.samples[m].name += "+" + sample.name;
          merged.samples[m].sources.insert(merged.samples[m].sources.end(), sample.sources.begin(), sample.sources.end());
        }
      return merged;
    }

    /// How much more each injection was loaded than their average. Taken out before averaging, or a feature that one injection
    /// lacks would get the loading of the others.
    std::vector<double> relativeLoadings(const Matrix& injections)
    {
      std::vector<int> counts(injections.columns());
      for (int j = 0; j < injections.columns(); ++j) counts[j] = countPresent(injections.column(j));
      const int fullest = static_cast<int>(std::ranges::max_element(counts) - counts.begin());
      std::vector<double> loadings;
      for (int j = 0; j < injections.columns(); ++j)
      {
        std::vector<double> differences = injections.column(j);
        for (int i = 0; i < injections.rows(); ++i) differences[i] -= injections(i, fullest);
        loadings.push_back(median(differences));
      }
      const double centre = mean(loadings);
      for (double& loading : loadings) loading = isMissing(loading) ? 0 : loading - centre;
      return loadings;
    }

    void averageColumns(RunMatrix& block, const std::vector<int>& merged_sample)
    {
      std::map<int, std::vector<int>> columns;
      for (int j = 0; j < length(block.samples); ++j) columns[merged_sample[block.samples[j]]].push_back(j);
      Matrix averages(block.values.rows(), length(columns));
      block.samples.clear();
      for (const auto& [sample, own] : columns)
      {
        Matrix injections = block.values.selectColumns(own);
        if (own.size() > 1) subtractOffsets(injections, relativeLoadings(injections));
        for (int i = 0; i < averages.rows(); ++i) averages(i, length(block.samples)) = mean(injections.row(i));
        block.samples.push_back(sample);
      }
      block.values = std::move(averages);
    }
  }

  bool reviewSubjects(const Design& design, RunLog& log)
  {
    const bool biological = hasBiologicalReplicates(design);
    describeSubjects(design, biological, log);
    if (!biological && design.testedSamples().size() > design.conditions.size())
      log.warn(
          "No condition has two subjects, so repeats of one subject serve as replicates: the results speak of technical variation alone.");
    return biological;
  }

  void averageReplicates(Study& study, RunLog& log)
  {
    if (!reviewSubjects(study.design, log)) return;
    const Sets sets = findReplicates(study.design);
    if (sets.size() == study.design.samples.size()) return;
    log.info("Technical replicates (the same subject and condition) are averaged: {} samples become {}.", study.design.samples.size(),
             sets.size());
    std::vector<int> merged_sample(study.design.samples.size());
    for (int m = 0; m < length(sets); ++m)
      for (const int s : sets[m]) merged_sample[s] = m;
    study.design = mergeSamples(study.design, sets);
    for (RunMatrix& block : study.experiment.runs) averageColumns(block, merged_sample);
  }
}
