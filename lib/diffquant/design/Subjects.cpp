#include <diffquant/base/NameTable.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/stats/Factors.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace DiffQuant
{
  namespace
  {
    std::vector<int> numberVisits(const Design& design, std::span<const int> replicates)
    {
      const int numbers = design.random_subjects ? length(design.covariates) : design.slopes;
      const int blocks = design.random_subjects ? length(design.blocks) : 0;
      std::map<std::vector<double>, int> known;
      std::vector<int> visits;
      for (int s = 0; s < length(replicates); ++s)
      {
        std::vector<double> key{static_cast<double>(replicates[s])};
        for (int b = 0; b < blocks; ++b) key.push_back(design.blocks[b].category[s]);
        for (int k = 0; k < numbers && design.samples[s].isTested(); ++k) key.push_back(design.covariates[k].value[s]);
        visits.push_back(known.try_emplace(std::move(key), length(known)).first->second);
      }
      return visits;
    }
  }

  void completeSubjects(Design& design)
  {
    const auto says_more = [](const Sample& sample) {
      return sample.isTested() && !sample.subject.empty() && sample.subject != sample.name;
    };
    const bool named = std::ranges::any_of(design.samples, says_more);
    std::map<std::tuple<std::string, std::string, Sample::Role, int>, std::string> first_in_channel;
    for (Sample& sample : design.samples)
    {
      if (named && !sample.subject.empty()) continue;
      if (sample.plex.empty()) sample.subject = sample.name;
      else
        sample.subject =
            first_in_channel.try_emplace({sample.plex, sample.channel, sample.role, sample.condition}, sample.name).first->second;
    }
  }

  Subjects::Subjects(const Design& design) : design_(design), tested_(design.testedSamples())
  {
    NameTable names;
    std::map<std::pair<int, int>, int> combinations;
    for (const Sample& sample : design.samples)
    {
      subjects_.push_back(names.intern(sample.subject));
      conditions_.push_back(sample.condition);
      replicates_.push_back(combinations.try_emplace({subjects_.back(), sample.condition}, length(combinations)).first->second);
    }
    std::vector<int> conditions_of_subject(names.size());
    for (const auto& [combination, number] : combinations) conditions_of_subject[combination.first] += combination.second >= 0 ? 1 : 0;
    for (const int count : conditions_of_subject) recurs_.push_back(count > 1);
    visits_ = numberVisits(design, replicates_);
  }

  bool Subjects::hasVisits() const
  {
    return !isNested(replicates_, visits_, tested_);
  }

  bool Subjects::hasBiologicalReplicates(std::span<const int> samples) const
  {
    return !isNested(conditions_, subjects_, samples);
  }

  bool Subjects::hasRepeatedMeasures(std::span<const int> samples) const
  {
    return !isNested(subjects_, conditions_, samples);
  }

  int Subjects::countReplicates(std::span<const int> samples) const
  {
    return countCategories(replicates_, samples);
  }

  int Subjects::countRecurring() const
  {
    return static_cast<int>(std::ranges::count(recurs_, true));
  }

  bool Subjects::areCategoriesOf(const Factor& block) const
  {
    return isNested(subjects_, block.category, tested_) && isNested(block.category, subjects_, tested_);
  }

  bool Subjects::arePaired() const
  {
    if (design_.kind.hasMs1Labels() && isNested(design_.plexes().category, subjects_, tested_)) return true;
    return std::ranges::any_of(design_.blocks, [&](const Factor& block) { return areCategoriesOf(block); });
  }

  bool Subjects::areNumberedPerCondition() const
  {
    std::vector<std::set<std::string>> names_by_condition(design_.conditions.size());
    for (const int s : tested_) names_by_condition[conditions_[s]].insert(design_.samples[s].subject);
    for (const std::set<std::string>& names : names_by_condition)
      for (int number = 1; number <= length(names); ++number)
        if (!names.contains(std::to_string(number))) return false;
    return true;
  }

  std::vector<std::vector<int>> Subjects::repeats() const
  {
    std::vector<std::vector<int>> sets;
    std::map<std::pair<int, std::string_view>, int> numbers;
    for (int s = 0; s < length(design_.samples); ++s)
    {
      const Sample& sample = design_.samples[s];
      const int set = sample.isTested() ? numbers.try_emplace({visits_[s], sample.plex}, length(sets)).first->second : length(sets);
      if (set == length(sets)) sets.emplace_back();
      sets[set].push_back(s);
    }
    return sets;
  }

  void warnOfTechnicalVariationAlone(const Design& design, RunLog& log)
  {
    const std::vector<int> tested = design.testedSamples();
    if (Subjects(design).hasBiologicalReplicates(tested) || tested.size() <= design.conditions.size()) return;
    log.warn(
        "No condition has two subjects, so repeats of one subject serve as replicates: the results reflect technical variation alone.");
  }

  void reviewSubjects(const Design& design, RunLog& log)
  {
    if (design.random_subjects) return;
    const Subjects subjects(design);
    const bool biological = subjects.hasBiologicalReplicates(design.testedSamples());
    const int recurring = subjects.countRecurring();
    if (recurring > 0 && subjects.arePaired())
      log.info("{} subjects occur in several conditions, and their samples are paired.", recurring);
    else if (recurring > 0 && biological)
      log.warn("{} subjects occur in several conditions, and their samples are NOT paired. If these are the same individuals, add "
               "-blocks subject, or -subjects random to compare different subjects too; if each group was merely numbered from 1, and "
               "no individual has two samples, the analysis is right as it is.",
               recurring);
    else if (subjects.hasVisits() && biological && !subjects.arePaired())
      log.warn("Subjects have samples at several values of a slope, and these are NOT paired. Add -blocks subject.");

    warnOfTechnicalVariationAlone(design, log);
  }
}
