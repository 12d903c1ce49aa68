#include <diffquant/base/Ascii.h>
#include <diffquant/base/Text.h>
#include <diffquant/model/ModifiedPeptide.h>

#include <algorithm>
#include <charconv>
#include <map>

namespace DiffQuant
{
  namespace
  {
    constexpr std::size_t nowhere = std::string_view::npos;

    bool opens(char c)
    {
      return c == '(' || c == '[' || c == '{';
    }

    /// The first of `marks` outside all brackets; the end of the text if there is none.
    std::size_t findOutside(std::string_view text, std::string_view marks, std::size_t from = 0)
    {
      int depth = 0;
      for (std::size_t i = from; i < text.size(); ++i)
      {
        if (opens(text[i])) ++depth;
        if (text[i] == ')' || text[i] == ']' || text[i] == '}') --depth;
        if (depth == 0 && marks.find(text[i]) != nowhere) return i;
      }
      return text.size();
    }

    std::vector<std::string_view> splitOutside(std::string_view text, std::string_view separators)
    {
      std::vector<std::string_view> parts;
      for (std::size_t from = 0, end = 0; from < text.size(); from = end + 1)
      {
        end = findOutside(text, separators, from);
        if (const std::string_view part = trim(text.substr(from, end - from)); !part.empty()) parts.push_back(part);
      }
      return parts;
    }

    /// What the first pair of brackets holds; empty if there is none.
    std::string_view bracketed(std::string_view text)
    {
      const std::size_t open = text.find_first_of("([{");
      return open == nowhere ? std::string_view() : text.substr(open + 1, findOutside(text, ")]}", open) - open - 1);
    }

    /// The number with which the text begins; -1 if there is none.
    int leadingNumber(std::string_view text)
    {
      int number = -1;
      std::from_chars(text.data(), text.data() + text.size(), number);
      return std::max(number, -1);
    }

    /// 6 of `S6...`; -1 for any other text.
    int numberAfterResidue(std::string_view text)
    {
      return !text.empty() && isCapital(text.front()) ? leadingNumber(text.substr(1)) : -1;
    }

    double decimalIn(std::string_view text)
    {
      std::string number(trim(text));
      std::ranges::replace(number, ',', '.');
      return parseDecimal(number).value_or(missing);
    }

    std::string_view withoutFlanks(std::string_view sequence)
    {
      const std::size_t first = findOutside(sequence, ".");
      const std::size_t second = findOutside(sequence, ".", first + 1);
      return first > 0 && second < sequence.size() ? sequence.substr(first + 1, second - first - 1) : sequence;
    }

    /// A sequence taken apart.
    struct Marked
    {
      std::string residues;                                   ///< In the case in which they were written.
      std::vector<std::pair<int, std::string_view>> brackets; ///< The position from 0, and what they hold. None of a terminus.
    };

    Marked takeApart(std::string_view sequence)
    {
      Marked marked;
      bool terminal = true;
      for (std::size_t i = 0; i < sequence.size(); ++i)
      {
        const char c = sequence[i];
        const bool names_terminus = (c == 'n' || c == 'c') && i + 1 < sequence.size() && sequence[i + 1] == '[';
        if (opens(c))
        {
          const std::string_view content = bracketed(sequence.substr(i));
          if (!terminal) marked.brackets.emplace_back(length(marked.residues) - 1, content);
          i += content.size() + 1;
          continue;
        }
        terminal = names_terminus || !isLetter(c);
        if (!terminal) marked.residues += c;
      }
      return marked;
    }

    /// MaxQuant 1.6 writes `pS` for `S(ph)`.
    void expandPrefixes(Marked& marked)
    {
      Marked expanded;
      std::vector<int> place;
      for (int i = 0; i < length(marked.residues); ++i)
      {
        const char c = marked.residues[i];
        place.push_back(length(expanded.residues));
        if (isCapital(c)) expanded.residues += c;
        else if (c == 'p' && std::string_view("STY").find(marked.residues[i + 1]) != nowhere)
          expanded.brackets.emplace_back(place.back(), "ph");
        else return;
      }
      for (const auto& [position, content] : marked.brackets)
        expanded.brackets.emplace_back(std::min(place[position], length(expanded.residues) - 1), content);
      marked = std::move(expanded);
    }

    /// `number` counts from 1.
    void place(ModifiedPeptide& peptide, int number, double probability = missing)
    {
      if (number < 1 || number > length(peptide.residues)) peptide.unplaced = true;
      else peptide.positions.push_back(number - 1);
      peptide.probability = std::fmin(peptide.probability, probability);
    }

    /// `2xPhospho [S6(99.5); T/S]`, in per cent.
    void readCountedItem(std::string_view item, const Modification& modification, ModifiedPeptide& peptide)
    {
      const std::size_t name = item.find('x') + 1;
      const std::size_t open = std::max(name, std::min(item.rfind('['), item.size()));
      if (!modification.isSpelt(item.substr(name, open - name))) return;
      const std::vector<std::string_view> sites = splitOutside(bracketed(item.substr(open)), ";");
      for (const std::string_view site : sites)
        if (lowerCase(site).find("-term") == nowhere) place(peptide, numberAfterResidue(site), decimalIn(bracketed(site)) / 100);
      peptide.unplaced = peptide.unplaced || length(sites) < leadingNumber(item);
    }

    /// `3-UNIMOD:21`, or `3[MS, MS:1001876, modification probability, 0.8]|4[...]-UNIMOD:21`, of which the likeliest counts.
    void readMzTabItem(std::string_view item, const Modification& modification, ModifiedPeptide& peptide)
    {
      const bool has_position = leadingNumber(item) >= 0 || item.starts_with("null-");
      const std::size_t dash = has_position ? findOutside(item, "-") : 0;
      if (!modification.isSpelt(has_position ? item.substr(std::min(dash + 1, item.size())) : item)) return;
      const std::vector<std::string_view> candidates = splitOutside(item.substr(0, dash), "|");
      int best = candidates.size() == 1 ? leadingNumber(candidates.front()) : -1;
      double highest = missing;
      for (const std::string_view candidate : candidates)
      {
        const std::string_view parameter = bracketed(candidate);
        const double probability =
            parameter.find("probability") == nowhere ? missing : decimalIn(parameter.substr(parameter.rfind(',') + 1));
        if (isMissing(probability) || probability <= highest) continue;
        best = leadingNumber(candidate);
        highest = probability;
      }
      if (best != 0 && best != length(peptide.residues) + 1) place(peptide, best, highest); // those two are the termini
    }

    void readList(std::string_view list, const Modification& modification, ModifiedPeptide& peptide)
    {
      for (const std::string_view item : splitOutside(list, ";,"))
      {
        if (const std::size_t times = item.find('x'); times != nowhere && isWholeNumber(item.substr(0, times)))
          readCountedItem(item, modification, peptide);
        else if (numberAfterResidue(item) < 0) readMzTabItem(item, modification, peptide);
        else if (modification.isSpelt(bracketed(item))) place(peptide, numberAfterResidue(item));
      }
    }

    /// ProForma's `[Phospho]?PEPTIDE` and `S[Phospho#g1]`.
    bool namesUnplaced(std::string_view sequence, const Marked& marked, const Modification& modification)
    {
      const auto is_grouped = [&](const auto& bracket) {
        const std::size_t mark = bracket.second.find('#');
        return mark != nowhere && modification.isSpelt(bracket.second.substr(0, mark));
      };
      return (sequence.find('?') != nowhere && modification.isSpelt(bracketed(sequence))) ||
             std::ranges::any_of(marked.brackets, is_grouped);
    }

    /// By position from 0.
    std::map<int, double> readProbabilities(std::string_view cell, const Modification& modification)
    {
      std::map<int, double> probabilities;
      if (numberAfterResidue(cell) >= 0)
      {
        for (const std::string_view item : splitOutside(cell, ";"))
          if (modification.isSpelt(bracketed(item)))
            probabilities[numberAfterResidue(item) - 1] = decimalIn(item.substr(item.rfind(':') + 1)) / 100;
        return probabilities;
      }
      for (const auto& [position, content] : takeApart(cell).brackets)
      {
        const std::size_t colon = content.rfind(':');
        if (const double plain = decimalIn(content); !isMissing(plain)) probabilities[position] = plain;
        else if (content.ends_with('%') && colon != nowhere && modification.isSpelt(content.substr(0, colon)))
          probabilities[position] = decimalIn(content.substr(colon + 1, content.size() - colon - 2)) / 100;
      }
      return probabilities;
    }
  }

  ModifiedPeptide readModifiedPeptide(std::string_view name, const Modification& modification)
  {
    const std::size_t blank = findOutside(name, " ");
    const std::string_view sequence = withoutFlanks(name.substr(0, blank));
    const bool listed = blank < name.size();
    Marked marked = takeApart(sequence);
    if (!listed && sequence.size() == name.size()) expandPrefixes(marked);

    ModifiedPeptide peptide{.residues = marked.residues, .unplaced = namesUnplaced(sequence, marked, modification)};
    peptide.small_letters = !listed && marked.brackets.empty() && !std::ranges::all_of(marked.residues, isCapital);
    for (char& residue : peptide.residues) residue = isCapital(residue) ? residue : static_cast<char>(residue - 'a' + 'A');
    for (const auto& [position, content] : marked.brackets)
      if (modification.isSpelt(content, peptide.residues[position])) peptide.positions.push_back(position);
    readList(name.substr(blank), modification, peptide);
    std::ranges::sort(peptide.positions);
    peptide.positions.erase(std::unique(peptide.positions.begin(), peptide.positions.end()), peptide.positions.end());
    return peptide;
  }

  std::string_view withoutNeighbours(std::string_view peptide)
  {
    if (peptide.size() > 2 && peptide[1] == '.' && isCapital(peptide.front())) peptide.remove_prefix(2);
    if (peptide.size() > 2 && peptide[peptide.size() - 2] == '.' && isCapital(peptide.back())) peptide.remove_suffix(2);
    return peptide;
  }

  std::string placeModifications(std::string_view sequence, std::string_view modifications, std::string_view sites)
  {
    const std::vector<std::string> names = split(modifications, ';');
    const std::vector<std::string> numbers = split(sites, ';');
    std::vector<std::string> brackets(sequence.size() + 2); // the last follows the C-terminus
    for (std::size_t i = 0; i < names.size(); ++i)
    {
      const int site = i < numbers.size() ? leadingNumber(numbers[i]) : -1;
      brackets[site < 0 || site > std::ssize(sequence) ? sequence.size() + 1 : site] += "(" + names[i].substr(0, names[i].find('@')) + ")";
    }
    std::string name = brackets.front();
    for (std::size_t i = 0; i < sequence.size(); ++i) name.append(1, sequence[i]).append(brackets[i + 1]);
    return brackets.back().empty() ? name : name + "-" + brackets.back();
  }

  double probabilityOfSites(std::string_view cell, const ModifiedPeptide& peptide, const Modification& modification)
  {
    std::map<int, double> probabilities = readProbabilities(cell, modification);
    double least = missing;
    for (const int position : peptide.positions) least = std::fmin(least, std::fmax(probabilities[position], 0));
    return least;
  }
}
