#include <diffquant/methods/tmt/Layout.h>
#include <diffquant/stats/Factors.h>

#include <algorithm>
#include <map>
#include <set>

namespace DiffQuant::Tmt
{
  namespace
  {
    /// Numbers the samples' keys in order of first appearance.
    template <typename KeyOf>
    std::vector<int> numberCategories(const Design& design, const KeyOf& key_of)
    {
      std::map<decltype(key_of(design.samples.front())), int> numbers;
      std::vector<int> categories;
      categories.reserve(design.samples.size());
      for (const Sample& sample : design.samples) categories.push_back(numbers.try_emplace(key_of(sample), length(numbers)).first->second);
      return categories;
    }

    /// In order of preference.
    std::vector<Terms> publishedModels(const DesignFacts& facts)
    {
      using enum Term;
      if (facts.one_subject)
      {
        if (facts.mixtures && facts.replicates) return {{Mixture, TechRep}, {Run}};
        if (facts.mixtures || facts.replicates) return {{Run}};
        return {};
      }
      if (facts.mixtures && facts.replicates) return {{Mixture, TechRep, Subject}, {Run, Subject}, {facts.repeated ? Subject : Run}};
      if (facts.repeated && facts.replicates) return {{Run, Subject}, {Subject}};
      if (facts.repeated) return {{Subject}};
      if (facts.replicates) return {{Run, Subject}};
      if (facts.mixtures) return {{Run}};
      return {};
    }

    /// The published models know repeats only as runs of whole mixtures, and take those for independent within a subject. These go first.
    std::vector<Terms> modelsOfRepeats(const DesignFacts& facts, bool subject_groups)
    {
      using enum Term;
      if (facts.one_subject) return {};
      if (facts.repeated && (facts.relabelled || (facts.replicates && subject_groups)))
        return {{Run, Subject, SubjectGroup}, {Subject, SubjectGroup}};
      if (!facts.repeated && facts.relabelled && !facts.replicates) return {{Run, Subject}, {Subject}};
      return {};
    }
  }

  std::string termName(Term term)
  {
    constexpr std::array names{"Mixture", "MixtureTechRep", "Run", "Subject", "SubjectGroup"};
    return names.at(static_cast<std::size_t>(term));
  }

  std::string modelName(const Terms& terms)
  {
    std::string name = "Group";
    for (const Term term : terms) name += '+' + termName(term);
    return name;
  }

  Layout::Layout(const Design& design)
      : design_(design), subjects_(design), fixed_model_{{}, design.modelMatrix(), design.testedColumns(), {}},
        sorted_conditions_(indices(length(design.conditions)))
  {
    // In the order of Term.
    categories_ = {numberCategories(design, [](const Sample& sample) { return sample.plex; }),
                   numberCategories(design, [](const Sample& sample) { return std::pair(sample.plex, sample.technical_replicate); }),
                   numberCategories(design, [](const Sample& sample) { return sample.run; }), subjects_.ofSamples(),
                   subjects_.replicatesOfSamples()};
    in_run_ = numberCategories(design, [](const Sample& sample) { return std::tuple(sample.subject, sample.condition, sample.run); });
    std::ranges::sort(sorted_conditions_, {}, [&](int condition) { return design.conditions[condition]; });
  }

  int Layout::categoryCount(Term term, std::span<const int> samples) const
  {
    return countCategories(categories(term), samples);
  }

  bool Layout::isNested(Term inner, Term outer, std::span<const int> samples) const
  {
    return DiffQuant::isNested(categories(inner), categories(outer), samples);
  }

  DesignFacts Layout::facts(std::span<const int> samples) const
  {
    return {.mixtures = categoryCount(Term::Mixture, samples) > 1,
            .replicates = !isNested(Term::Mixture, Term::Run, samples),
            .one_subject = !subjects_.hasBiologicalReplicates(samples),
            .repeated = subjects_.hasRepeatedMeasures(samples),
            .relabelled = countCategories(in_run_, samples) < length(samples) || !isNested(Term::SubjectGroup, Term::Mixture, samples)};
  }

  double Layout::mostDf(const Terms& terms, std::span<const int> samples) const
  {
    const DesignFacts own = facts(samples);
    if (own.one_subject || (!own.relabelled && std::ranges::count(terms, Term::SubjectGroup) == 0)) return infinite;
    std::set<int> present;
    for (const int s : samples) present.insert(design_.samples[s].condition);
    const int conditions = length(present);
    const int replicates = categoryCount(Term::SubjectGroup, samples);
    const int subjects = categoryCount(Term::Subject, samples);
    const bool fully_paired = own.repeated && replicates == subjects * conditions;
    return fully_paired ? (subjects - 1) * (conditions - 1) : replicates - conditions;
  }

  double Layout::mostDfOfSlope(int slope, std::span<const int> samples) const
  {
    if (facts(samples).one_subject) return infinite;
    std::set<std::pair<int, double>> points;
    for (const int s : samples) points.emplace(categories(Term::Subject)[s], design_.covariates[slope].value[s]);
    const int subjects = categoryCount(Term::Subject, samples);
    return length(points) > subjects ? countCategories(subjects_.visitsOfSamples(), samples) - 2 : subjects - 2;
  }

  Terms Layout::chooseTerms(std::span<const int> samples) const
  {
    const auto admissible = [&](Term term) {
      const int count = categoryCount(term, samples);
      return count >= 2 && count < length(samples);
    };
    const auto blocked = [&](Term term) {
      return std::ranges::any_of(design_.blocks,
                                 [&](const Factor& block) { return DiffQuant::isNested(block.category, categories(term), samples); });
    };
    const DesignFacts own = facts(samples);
    std::vector<Terms> candidates = modelsOfRepeats(own, subject_groups_);
    std::ranges::move(publishedModels(own), std::back_inserter(candidates));
    for (Terms& terms : candidates)
    {
      if (!std::ranges::all_of(terms, admissible)) continue;
      std::erase_if(terms, blocked);
      return terms;
    }
    return {};
  }
}
