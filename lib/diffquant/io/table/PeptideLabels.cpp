#include <diffquant/base/Ascii.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/PeptideLabels.h>
#include <diffquant/model/Labels.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    using Masses = std::map<std::string, LabelMass>;

    /// The items read `K10(Label:13C(6))` or `1xLabel:13C(6) [K10]`. Small letters mark the modified residues, labelled ones too.
    SplitSequence splitListed(std::string_view name, Dimethyl dimethyl)
    {
      const std::size_t blank = std::min(name.find(' '), name.size());
      SplitSequence result{std::string(name.substr(0, blank))};
      for (char& residue : result.sequence) residue = toCapital(residue);
      const char* separator = " ";
      for (const std::string& item : split(name.substr(blank), ';'))
      {
        const std::size_t times = item.find('x');
        const bool counted = times != std::string::npos && isWholeNumber(item.substr(0, times));
        const std::string bracketed = counted ? "(" + item.substr(times + 1, item.rfind(" [") - times - 1) + ")" : item;
        const std::vector<std::string> labels = splitLabel(bracketed, dimethyl).labels;
        result.labels.insert(result.labels.end(), labels.begin(), labels.end());
        if (labels.empty()) result.sequence += std::exchange(separator, "; ") + item;
      }
      return result;
    }

    SplitSequence splitName(std::string_view name, bool lists_modifications, Dimethyl dimethyl)
    {
      return lists_modifications ? splitListed(name, dimethyl) : splitLabel(name, dimethyl);
    }

    Masses listLabels(const NameTable& names, bool lists_modifications)
    {
      Masses masses;
      for (int id = 0; id < names.size(); ++id)
      {
        if (names[id].find_first_of("([") == std::string_view::npos) continue;
        for (const std::string& label : splitName(names[id], lists_modifications, Dimethyl::IsLabel).labels)
          if (!masses.contains(label)) masses[label] = massOfLabel(label);
      }
      return masses;
    }

    /// Triple SILAC has Lys4 and Arg6 in its medium channel, and Lys8 and Arg10 in its heavy one.
    bool mayBeMedium(const LabelMass& mass)
    {
      return mass.shift.value_or(0) < 8;
    }

    /// Otherwise Lys6 or Arg6 is the heavy label of two.
    bool isTriple(const std::vector<SplitSequence>& peptides, const Masses& masses)
    {
      std::map<std::string_view, std::set<bool>> forms;
      for (const SplitSequence& peptide : peptides)
        if (peptide.labels.size() == 1) forms[peptide.sequence].insert(mayBeMedium(masses.at(peptide.labels.front())));
      // A few have both by chance: a missed cleavage that is labelled only on its lysine, or only on its arginine.
      const auto in_both = std::ranges::count_if(forms, [](const auto& each) { return each.second.size() > 1; });
      return 10 * in_both > std::ssize(forms);
    }

    std::string channelOf(const std::string& label, const LabelMass& mass, bool triple)
    {
      if (mass.weight) return std::array{"light", "medium", "heavy"}.at(static_cast<std::size_t>(*mass.weight));
      if (!mass.shift) return "";
      if (isChemicalLabel(label)) return std::to_string(*mass.shift);
      if (mass.shift == 0) return "light";
      return triple && mayBeMedium(mass) ? "medium" : "heavy";
    }
  }

  std::vector<PeptideLabel> readPeptideLabels(const NameTable& names, bool lists_modifications)
  {
    const Masses masses = listLabels(names, lists_modifications);
    if (masses.empty()) return {};
    const bool chemical = std::ranges::all_of(masses, [](const auto& each) { return isChemicalLabel(each.first); });
    std::vector<SplitSequence> peptides;
    peptides.reserve(names.size());
    for (int id = 0; id < names.size(); ++id)
      peptides.push_back(splitName(names[id], lists_modifications, chemical ? Dimethyl::IsLabel : Dimethyl::IsModification));

    std::map<std::string, std::string> channels;
    for (const bool triple = isTriple(peptides, masses); const auto& [label, mass] : masses)
      channels[label] = channelOf(label, mass, triple);
    std::vector<PeptideLabel> result;
    for (SplitSequence& peptide : peptides)
    {
      PeptideLabel& own = result.emplace_back(PeptideLabel{std::move(peptide.sequence)});
      for (const std::string& label : peptide.labels)
      {
        own.mixed = own.mixed || (!own.channel.empty() && own.channel != channels[label]);
        own.channel = channels[label];
      }
    }
    return result;
  }
}
