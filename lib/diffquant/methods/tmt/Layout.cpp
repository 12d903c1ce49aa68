#include <diffquant/base/NameTable.h>
#include <diffquant/methods/tmt/Layout.h>

#include <algorithm>

namespace DiffQuant::Tmt
{
  namespace
  {
    std::string levelName(const Sample& sample, Term term, bool subjects_named)
    {
      switch (term)
      {
      case Term::Mixture: return sample.plex;
      case Term::TechRep: return sample.plex + '\n' + sample.technical_replicate;
      case Term::Run: return sample.run;
      case Term::Subject: break;
      }
      // Even if no subjects are named, a channel holds the same material in every run of its mixture.
      if (subjects_named) return sample.subject;
      return sample.plex + '\n' + sample.channel + '\n' + std::to_string(sample.condition);
    }

    /// Whether samples with the same level of `inner` all have the same level of `outer`.
    bool determines(const std::vector<int>& inner, const std::vector<int>& outer, std::span<const int> samples)
    {
      std::vector<int> outer_of;
      for (const int s : samples)
      {
        if (inner[s] >= length(outer_of)) outer_of.resize(inner[s] + 1, -1);
        if (outer_of[inner[s]] >= 0 && outer_of[inner[s]] != outer[s]) return false;
        outer_of[inner[s]] = outer[s];
      }
      return true;
    }

    /// In order of preference.
    std::vector<Terms> candidateModels(const DesignFacts& facts)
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
  }

  std::string termName(Term term)
  {
    constexpr std::array names{"Mixture", "MixtureTechRep", "Run", "Subject"};
    return names.at(static_cast<std::size_t>(term));
  }

  std::string modelName(const Terms& terms)
  {
    std::string name = "Group";
    for (const Term term : terms) name += '+' + termName(term);
    return name;
  }

  Layout::Layout(const Design& design)
      : design_(design), model_matrix_(design.modelMatrix()), sorted_conditions_(indices(length(design.conditions)))
  {
    const bool subjects_named =
        std::ranges::any_of(design.samples, [](const Sample& sample) { return sample.condition >= 0 && sample.subject != sample.name; });
    for (const Term term : all_terms)
    {
      NameTable names;
      for (const Sample& sample : design.samples)
        levels_[static_cast<int>(term)].push_back(names.intern(levelName(sample, term, subjects_named)));
      if (term == Term::Run) runs_.resize(names.size());
    }
    for (int s = 0; s < length(design.samples); ++s)
    {
      runs_[levels(Term::Run)[s]].push_back(s);
      conditions_.push_back(design.samples[s].condition);
    }
    std::ranges::sort(sorted_conditions_, {}, [&](int condition) { return design.conditions[condition]; });
  }

  int Layout::levelCount(Term term, std::span<const int> samples) const
  {
    std::vector<char> seen(design_.samples.size());
    for (const int s : samples) seen[levels(term)[s]] = 1;
    return static_cast<int>(std::ranges::count(seen, 1));
  }

  bool Layout::isNested(Term inner, Term outer, std::span<const int> samples) const
  {
    return determines(levels(inner), levels(outer), samples);
  }

  DesignFacts Layout::facts(std::span<const int> samples) const
  {
    return {.mixtures = levelCount(Term::Mixture, samples) > 1,
            .replicates = !isNested(Term::Mixture, Term::Run, samples),
            .one_subject = determines(conditions_, levels(Term::Subject), samples),
            .repeated = !determines(levels(Term::Subject), conditions_, samples)};
  }

  Terms Layout::chooseTerms(std::span<const int> samples) const
  {
    const auto admissible = [&](Term term) {
      const int count = levelCount(term, samples);
      return count >= 2 && count < length(samples);
    };
    const auto blocked = [&](Term term) {
      return std::ranges::any_of(design_.blocks, [&](const Factor& block) { return determines(block.level, levels(term), samples); });
    };
    for (Terms& terms : candidateModels(facts(samples)))
    {
      if (!std::ranges::all_of(terms, admissible)) continue;
      std::erase_if(terms, blocked);
      return terms;
    }
    return {};
  }
}
