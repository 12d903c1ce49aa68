#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/model/Abilities.h>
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

    /// Whether the repeats are all that there is to test on.
    bool testsOnRepeats(const Design& design)
    {
      return !Subjects(design).hasBiologicalReplicates(design.testedSamples());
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
            if (block.category[s] != block.category[firsts[m]])
              throw Error(Fault::IncompatibleData,
                          "'{}' and '{}' are technical replicates of the subject '{}' and would be averaged, but they differ "
                          "in the block '{}'. Leave that block out; to keep them apart, use {} with "
                          "-subjects random.",
                          design.samples[firsts[m]].name, sample.name, sample.subject, block.name,
                          toolsWith(&Abilities::random_subjects, design.kind));
          for (int c = 0; c < length(design.covariates); ++c)
            merged.covariates[c].value[m] += (design.covariates[c].value[s] - design.covariates[c].value[firsts[m]]) / length(sets[m]);
          merged.samples[m].name += "+" + sample.name;
          merged.samples[m].sources.insert(merged.samples[m].sources.end(), sample.sources.begin(), sample.sources.end());
        }
      return merged;
    }

    /// Plexes that hold the same subjects in the same conditions were merely labelled anew. They all get the least of their names.
    void uniteRelabelledPlexes(Design& design, RunLog& log)
    {
      const std::vector<int> visits = Subjects(design).visitsOfSamples();
      std::map<std::string, std::set<int>> contents;
      for (const int s : design.testedSamples()) contents[design.samples[s].plex].insert(visits[s]);
      std::map<std::set<int>, std::string> first_with;
      for (const auto& [plex, content] : contents) first_with.try_emplace(content, plex);
      if (first_with.size() == contents.size()) return;
      for (Sample& sample : design.samples)
        if (const auto content = contents.find(sample.plex); content != contents.end()) sample.plex = first_with[content->second];
      log.info("Plexes with the same subjects count as technical runs of one: {} plexes become {}.", contents.size(), first_with.size());
    }

    /// Fixed effects can neither average a subject over unlike plexes nor tell that it recurs, so it keeps the plex with the least name.
    void keepOnePlexPerSubject(Design& design, RunLog& log)
    {
      const std::vector<int> visits = Subjects(design).visitsOfSamples();
      std::map<int, std::string> home;
      for (const int s : design.testedSamples())
      {
        std::string& plex = home.try_emplace(visits[s], design.samples[s].plex).first->second;
        plex = std::min(plex, design.samples[s].plex);
      }
      std::vector<std::string> names;
      for (const int s : design.testedSamples())
      {
        if (design.samples[s].plex == home[visits[s]]) continue;
        names.push_back(design.samples[s].name);
        design.setAside(s);
      }
      if (names.empty()) return;
      log.removed(length(names), "samples", "their subject and condition are in another plex too");
      const std::string tools = toolsWith(&Abilities::technical_runs, {.labels = design.kind.labels});
      log.warn("Subjects that were measured in several plexes count in one only, since repeats are no replicates: {} are left out. {}",
               quoteList(names),
               tools.empty() ? "Name a sample that is in every run with -reference; for separate cultures give -subjects independent."
                             : tools + " uses them all. If they are separate cells or pieces of a subject, -blocks plex keeps them here.");
    }

    void averageColumns(RunMatrix& run, const std::vector<int>& merged_sample)
    {
      std::map<int, std::vector<int>> columns;
      for (int j = 0; j < length(run.samples); ++j) columns[merged_sample[run.samples[j]]].push_back(j);
      Matrix averages(run.values.rows(), length(columns));
      run.samples.clear();
      for (const auto& [sample, own] : columns)
      {
        Matrix injections = run.values.selectColumns(own);
        if (own.size() > 1) subtractFromColumns(injections, relativeLoadings(injections));
        for (int i = 0; i < averages.rows(); ++i) averages(i, length(run.samples)) = mean(injections.row(i));
        run.samples.push_back(sample);
      }
      run.values = std::move(averages);
    }
  }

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

  void joinPlexesOfSubjects(Design& design, RunLog& log)
  {
    if (testsOnRepeats(design)) return;
    uniteRelabelledPlexes(design, log);
    keepOnePlexPerSubject(design, log);
  }

  Sets setsToAverage(Design design)
  {
    RunLog unheard;
    joinPlexesOfSubjects(design, unheard);
    if (!testsOnRepeats(design)) return Subjects(design).repeats();
    Sets alone;
    for (int s = 0; s < length(design.samples); ++s) alone.push_back({s});
    return alone;
  }

  void averageReplicates(Study& study, RunLog& log)
  {
    reviewSubjects(study.design, log);
    if (testsOnRepeats(study.design)) return;
    joinPlexesOfSubjects(study.design, log);
    const Sets sets = Subjects(study.design).repeats();
    if (sets.size() == study.design.samples.size()) return;
    const auto is_tested = [&](const std::vector<int>& set) { return study.design.samples[set.front()].isTested(); };
    log.info("Technical replicates (the same subject and condition) are averaged: {} samples become {}.",
             study.design.testedSamples().size(), std::ranges::count_if(sets, is_tested));
    study.experiment.preparation.add("Technical replicates were averaged.");
    std::vector<int> merged_sample(study.design.samples.size());
    for (int m = 0; m < length(sets); ++m)
      for (const int s : sets[m]) merged_sample[s] = m;
    study.design = mergeSamples(study.design, sets);
    for (RunMatrix& run : study.experiment.runs) averageColumns(run, merged_sample);
  }
}
