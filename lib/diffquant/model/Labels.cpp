#include <diffquant/base/Regex.h>
#include <diffquant/base/Text.h>
#include <diffquant/model/Channels.h>
#include <diffquant/model/Labels.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace DiffQuant
{
  namespace
  {
    struct UnimodLabel
    {
      int record;
      std::string_view name;
      double mass = 0; ///< In Da. Given for those that programs also write as a mere mass.
    };

    constexpr auto unimod_labels = std::to_array<UnimodLabel>({{36, "Dimethyl", 28.0313},
                                                               {184, "Label:13C(9)"},
                                                               {185, "Label:13C(9)+UniMod:21"},
                                                               {188, "Label:13C(6)", 6.0201},
                                                               {193, "Label:18O(2)"},
                                                               {199, "Dimethyl:2H(4)", 32.0564},
                                                               {259, "Label:13C(6)15N(2)", 8.0142},
                                                               {262, "Label:2H(3)", 3.0188},
                                                               {267, "Label:13C(6)15N(4)", 10.0083},
                                                               {268, "Label:13C(5)15N(1)", 6.0138},
                                                               {269, "Label:13C(9)15N(1)", 10.0272},
                                                               {330, "Dimethyl:2H(6)13C(2)", 36.0757},
                                                               {364, "ICPL:13C(6)"},
                                                               {365, "ICPL"},
                                                               {481, "Label:2H(4)", 4.0251},
                                                               {510, "Dimethyl:2H(4)13C(2)", 34.0631},
                                                               {687, "ICPL:2H(4)"},
                                                               {695, "Label:13C(6)15N(1)", 7.0172},
                                                               {799, "Label:13C(6)+UniMod:121"},
                                                               {834, "Label:2H(4)+UniMod:1"},
                                                               {835, "Label:13C(6)+UniMod:1"},
                                                               {836, "Label:13C(6)15N(2)+UniMod:1"},
                                                               {853, "Label:2H(4)+UniMod:121"},
                                                               {864, "Label:13C(6)15N(2)+UniMod:121"},
                                                               {866, "ICPL:13C(6)2H(4)"},
                                                               {888, "mTRAQ", 140.0950},
                                                               {889, "mTRAQ:13C(3)15N(1)"}, // its mass is that of iTRAQ
                                                               {897, "Label:15N(4)"},
                                                               {1291, "Dimethyl:2H(6)", 34.0690},
                                                               {1302, "mTRAQ:13C(6)15N(2)", 148.1092}});

    /// The mass of a label in Da, as `text` rounds it. Only the small shifts of SILAC are unlike any modification when rounded.
    bool isMassOf(const UnimodLabel& label, double mass, std::string_view text)
    {
      const std::size_t point = text.find('.');
      const double decimals = point == std::string_view::npos ? 0 : static_cast<double>(text.size() - point - 1);
      const double rounding = label.mass < 11 ? 0.5 * std::pow(10, -decimals) : 0;
      return label.mass > 0 && std::abs(label.mass - mass) < std::max(0.0025, rounding);
    }

    /// Unimod's name for a label that is given by its record or its mass; else the text itself.
    /// `residue` is the mass in Da that the number includes besides the label's.
    std::string_view spellOut(std::string_view text, double residue = 0)
    {
      const std::string lower = lowerCase(text);
      const bool by_record = lower.starts_with("unimod:");
      const std::optional<double> number = parseDecimal(text.substr(by_record ? 7 : lower.starts_with("chemmod:") ? 8 : 0));
      if (!number) return text;
      const auto found = std::ranges::find_if(unimod_labels, [&](const UnimodLabel& label) {
        return by_record ? label.record == *number : isMassOf(label, *number - residue, text);
      });
      return found == unimod_labels.end() ? text : found->name;
    }

    /// Of the last residue, where a number without a sign follows it: K[136] is a lysine of that mass in all.
    double massBefore(std::string_view sequence, std::string_view number)
    {
      if (number.size() < 3 || !isWholeNumber(number.substr(0, 3)) || number.front() != '1') return 0;
      return sequence.ends_with('K') ? 128.0950 : sequence.ends_with('R') ? 156.1011 : 0;
    }

    /// DIA-NN names a channel of any label as label-site-channel, such as tag-n-8.
    bool namesAChannel(const std::string& lower)
    {
      const std::vector<std::string> parts = split(lower, '-');
      if (parts.size() != 3 || parts[1].size() != 1 || isWholeNumber(parts[1])) return false;
      return (parts[2].size() <= 2 && isWholeNumber(parts[2])) || parts[2] == "l" || parts[2] == "m" || parts[2] == "h";
    }

    /// Such as Lys8, Dimethyl-n-4 or DimethNter0, and not Dimethylaminoethyl or Lys->Allysine.
    bool isLabel(std::string_view name, Dimethyl dimethyl)
    {
      const std::string lower = lowerCase(name);
      const auto goes_on = [&](std::string_view start, std::string_view next) {
        return lower.starts_with(start) && lower.size() > start.size() && next.find(lower[start.size()]) != std::string_view::npos;
      };
      const auto is_numbered = [&](std::string_view start) { return goes_on(start, "0123456789"); };
      const auto begins = [&](std::string_view start) { return lower.starts_with(start); };
      if (lower == "dimethyl" || goes_on("dimethyl", " ")) return dimethyl == Dimethyl::IsLabel;
      return goes_on("dimethyl", ":-_") || lower == "18o" || namesAChannel(lower) ||
             std::ranges::any_of(std::array{"label:", "silac", "mtraq", "icpl", "dimethlys", "dimethnter"}, begins) ||
             std::ranges::any_of(std::array{"lys", "arg", "leu", "ile", "pro", "dimethyl"}, is_numbered);
    }

    /// The place after the bracket that closes the one at `open`; the end of the text if none does.
    std::size_t endOfBracket(std::string_view text, std::size_t open)
    {
      int depth = 0;
      for (std::size_t i = open; i < text.size(); ++i)
      {
        if (text[i] == '(' || text[i] == '[') ++depth;
        if ((text[i] == ')' || text[i] == ']') && --depth == 0) return i + 1;
      }
      return text.size();
    }

    /// `group` is a modification with its brackets.
    void addModification(std::string_view group, Dimethyl dimethyl, SplitSequence& split)
    {
      const std::string_view spelt = group.substr(1, group.size() - 2);
      const double residue = massBefore(split.sequence, spelt);
      const std::string_view of_whole = spellOut(spelt, residue);
      const std::string_view name = of_whole == spelt ? spellOut(spelt) : of_whole;
      if (group.size() < 3 || !isLabel(name, dimethyl))
      {
        split.sequence += group;
        return;
      }
      split.labels.emplace_back(residue > 0 ? name : spelt);
      if (const std::size_t plus = name.find(")+"); plus != std::string_view::npos)
        split.sequence += group.front() + std::string(name.substr(plus + 2)) + group.back();
    }

    /// The marks of a terminal modification, as in .(x)PEP, n[x]PEP and [x]-PEP, go when it has gone.
    void dropBareTermini(std::string& sequence)
    {
      const bool marked = sequence.size() > 1 && std::string_view(".n-").find(sequence.front()) != std::string_view::npos;
      if (marked && sequence[1] != '(' && sequence[1] != '[') sequence.erase(0, 1);
      if (sequence.ends_with('.') || sequence.ends_with('-')) sequence.pop_back();
    }

    std::optional<LabelMass::Weight> weightIn(const std::string& lower)
    {
      static const Regex word(R"((?:^|silac|dimethyl|[^a-z0-9])(light|medium|intermediate|heavy)|(?:^|[-_ .])([lmh])$)");
      const std::vector<Regex::Groups> found = word.findAll(lower);
      if (found.empty()) return std::nullopt;
      const char initial = found[0][found[0][1].empty() ? 2 : 1].front();
      return initial == 'l' ? LabelMass::Weight::Light : initial == 'h' ? LabelMass::Weight::Heavy : LabelMass::Weight::Medium;
    }

    /// Of a formula such as 13C(6)15N(2); 0 if the text has none.
    int countExtraNeutrons(const std::string& lower)
    {
      static const Regex isotope(R"((13c|15n|2h|18o)\((\d\d?)\))");
      int count = 0;
      for (const Regex::Groups& match : isotope.findAll(lower)) count += std::stoi(std::string(match[2])) * (match[1] == "18o" ? 2 : 1);
      return count;
    }

    std::optional<int> shiftIn(const std::string& lower)
    {
      static const Regex lightest("no_label|unlabell?ed|dimethyl|mtraq|icpl");
      static const Regex on_lysine(R"((?:lys|(?:^|[^a-z])k)-?(\d\d?)(?!\d))");
      static const Regex on_other(R"((?:^|^d|^\+|δ|Δ|arg|leu|ile|pro|^r|nter|dimethyl|mtraq|icpl|silac|-[a-z])[-_ ]?(\d\d?)$)");
      if (const int neutrons = countExtraNeutrons(lower); neutrons > 0) return neutrons;
      if (lightest.matchWhole(lower)) return 0;
      for (const Regex* shift : {&on_lysine, &on_other})
        if (const std::vector<Regex::Groups> found = shift->findAll(lower); !found.empty()) return std::stoi(std::string(found[0][1]));
      return std::nullopt;
    }

    /// The library's regular expressions recurse once per character.
    std::string lowerStart(std::string_view text)
    {
      return lowerCase(trim(text).substr(0, 200));
    }
  }

  SplitSequence splitLabel(std::string_view sequence, Dimethyl dimethyl)
  {
    SplitSequence split;
    for (std::size_t at = 0; at < sequence.size();)
    {
      const std::size_t open = std::min(sequence.find_first_of("([", at), sequence.size());
      split.sequence += sequence.substr(at, open - at);
      at = endOfBracket(sequence, open);
      if (open < at) addModification(sequence.substr(open, at - open), dimethyl, split);
    }
    if (!split.labels.empty()) dropBareTermini(split.sequence);
    return split;
  }

  LabelMass massOfLabel(std::string_view name)
  {
    const std::string lower = lowerStart(spellOut(name));
    return {weightIn(lower), shiftIn(lower)};
  }

  bool isChemicalLabel(std::string_view label)
  {
    const std::string lower = lowerCase(spellOut(label));
    return lower.starts_with("dimeth") || lower.starts_with("mtraq") || lower.starts_with("icpl") ||
           (namesAChannel(lower) && !lower.starts_with("silac"));
  }

  bool areMs1Labels(const std::vector<std::string>& descriptions, int channels)
  {
    constexpr int fewest_reporters = 4; // TMT has two at least, but always says so
    static const Regex isobaric("tmt|itraq|isobaric|ms2");
    static const Regex labelled(R"(silac|dimethyl|mtraq|icpl|ms1|metabolic|no_label|label[: ]\d|(lys|arg|leu)\d|light|heavy)");
    const auto any_fits = [&](const Regex& kind) {
      return std::ranges::any_of(descriptions, [&](const std::string& text) { return kind.isIn(lowerStart(text)); });
    };
    const auto is_reporter = [](const std::string& text) { return parseReporter(text).has_value(); };
    if (channels < 2 || any_fits(isobaric) || std::ranges::any_of(descriptions, is_reporter)) return false;
    return channels < fewest_reporters || any_fits(labelled);
  }

  Dimethyl dimethylAmong(const std::vector<std::string>& channels)
  {
    static const Regex amino_acid(R"(silac|no_label|(^|\d)(lys|arg|leu)\d)");
    const auto is_metabolic = [](const std::string& channel) { return amino_acid.isIn(lowerStart(channel)); };
    return std::ranges::any_of(channels, is_metabolic) ? Dimethyl::IsModification : Dimethyl::IsLabel;
  }
}
