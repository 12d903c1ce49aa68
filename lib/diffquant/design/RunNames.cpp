#include <diffquant/base/Ascii.h>
#include <diffquant/base/NameTable.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/RunNames.h>
#include <diffquant/design/Spellings.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    std::vector<InputRun> listLabelledRuns(const std::vector<InputColumn>& columns)
    {
      std::vector<InputRun> runs;
      NameTable names;
      for (int c = 0; c < length(columns); ++c)
      {
        const int run = names.intern(columns[c].name);
        if (run == length(runs)) runs.push_back({0, {}, &columns[c]});
        runs[run].columns.push_back(c);
      }
      return runs;
    }

    /// The pairs of characters that a study's own names show to differ in meaning, as CD4+_1 and CD4-_2 do, although they are spelt
    /// alike loosely.
    class Distinctions
    {
    public:
      /// `names` are those of one side: the design or the input.
      void learn(const std::set<std::string>& names)
      {
        std::map<std::string, std::string> first_alike;
        for (const std::string& name : names)
        {
          const std::string own = withoutDigits_(runStem(name));
          const std::string& first = first_alike.try_emplace(looseRunName(own), own).first->second;
          for (const Pair& pair : differences_(own, first)) pairs_.insert(pair);
        }
      }

      [[nodiscard]] bool tellApart(const std::string& a, const std::string& b) const
      {
        const std::vector<Pair> found = differences_(withoutDigits_(runStem(a)), withoutDigits_(runStem(b)));
        return std::ranges::any_of(found, [&](const Pair& pair) { return pairs_.contains(pair); });
      }

    private:
      using Pair = std::pair<char, char>;

      static std::string withoutDigits_(std::string name)
      {
        std::erase_if(name, isDigit);
        return name;
      }

      static std::vector<Pair> differences_(const std::string& a, const std::string& b)
      {
        std::vector<Pair> found;
        for (std::size_t i = 0; i < a.size() && a.size() == b.size(); ++i)
          if (a[i] != b[i]) found.emplace_back(std::min(a[i], b[i]), std::max(a[i], b[i]));
        return found;
      }

      std::set<Pair> pairs_;
    };

    Distinctions learnDistinctions(const std::set<std::string>& names, std::span<const InputRun> runs)
    {
      std::set<std::string> of_input;
      for (const InputRun& run : runs) of_input.insert(run.first->name);
      Distinctions distinctions;
      distinctions.learn(names);
      distinctions.learn(of_input);
      return distinctions;
    }

    using Frame = std::pair<std::string, std::string>; ///< Prefix and suffix.

    /// Every way to read a run's name as a prefix, one of the `names` and a suffix, parted by a blank or punctuation.
    std::map<Frame, RunsByName> listFrames(const std::set<std::string>& names, std::span<const InputRun> runs)
    {
      constexpr std::string_view marks = " _.:,;|-()[]";
      std::map<std::string, std::vector<std::string>, std::less<>> spellings;
      std::size_t longest = 0;
      for (const std::string& name : names)
      {
        spellings[foldBlanks(runStem(name))].push_back(name);
        longest = std::max(longest, name.size());
      }
      std::map<Frame, RunsByName> frames;
      for (int r = 0; r < length(runs); ++r)
      {
        const std::string& whole = runs[r].first->name;
        const std::string text = foldBlanks(runStem(whole) == whole.substr(whole.find_last_of("/\\") + 1) ? whole : runStem(whole));
        const auto is_mark = [&](std::size_t at) { return marks.find(text[at]) != std::string_view::npos; };
        for (std::size_t start = 0; start < text.size(); ++start)
          for (std::size_t end = start + 1; (start == 0 || is_mark(start - 1)) && end <= std::min(text.size(), start + longest); ++end)
          {
            if (end < text.size() && !is_mark(end)) continue;
            const auto found = spellings.find(std::string_view(text).substr(start, end - start));
            if (found != spellings.end() && found->second.size() == 1)
              frames[{text.substr(0, start), text.substr(end)}][found->second.front()].push_back(r);
          }
      }
      return frames;
    }

    /// A name may also be part of a run that another name explains, as A_1 is of B_A_1. Any other second reading is a doubt.
    std::string findAmbiguity(const RunsByName& chosen, const std::map<Frame, RunsByName>& frames, std::span<const InputRun> runs)
    {
      std::set<int> taken;
      for (const auto& [name, found] : chosen) taken.insert(found.front());
      for (const auto& [frame, readings] : frames)
        for (const auto& [name, found] : readings)
          for (const int r : found)
            if (!taken.contains(r) && chosen.contains(name))
              return fmt::format("'{}' is part of both '{}' and '{}'", name, runs[chosen.at(name).front()].first->name,
                                 runs[r].first->name);
      return "";
    }
  }

  std::string runStem(std::string_view name)
  {
    while (name.ends_with('/') || name.ends_with('\\')) name.remove_suffix(1);
    name.remove_prefix(name.find_last_of("/\\") + 1);
    for (const std::string_view extension : {".gz", ".zip", ".dia", ".featurexml", ".consensusxml", ".idxml", ".mzml", ".mzxml", ".mgf",
                                             ".htrms", ".raw", ".wiff", ".wiff2", ".d"})
      if (name.size() > extension.size() && lowerCase(name).ends_with(extension)) name.remove_suffix(extension.size());
    return std::string(name);
  }

  std::string rawFileStem(std::string_view name)
  {
    std::string stem = runStem(name);
    for (const std::string_view ending : {"_uncalibrated", "_calibrated"})
      if (stem.size() > ending.size() && stem.ends_with(ending)) stem.erase(stem.size() - ending.size());
    return stem;
  }

  std::string looseRunName(std::string_view name)
  {
    std::string loose = lowerCase(rawFileStem(name));
    for (char& c : loose)
      if (headerKey({&c, 1}) != std::string(1, c)) c = '.';
    if (loose.size() > 1 && loose[0] == 'x' && isWholeNumber(loose.substr(1, 1))) loose.erase(0, 1);
    while (loose.size() > 1 && loose[0] == '0' && isWholeNumber(loose)) loose.erase(0, 1); // a spreadsheet makes 7 of 07
    return loose;
  }

  std::vector<InputRun> listRuns(const Measurements& measurements)
  {
    if (measurements.kind.hasMs1Labels() && !measurements.blocks.empty()) return listLabelledRuns(measurements.blocks.front().columns);
    std::vector<InputRun> runs;
    for (int b = 0; b < length(measurements.blocks); ++b)
    {
      const std::vector<InputColumn>& columns = measurements.blocks[b].columns;
      for (int c = 0; c < length(columns); ++c)
      {
        if (c == 0 || columns[c].channel.empty()) runs.push_back({b, {}, &columns[c]});
        runs.back().columns.push_back(c);
      }
    }
    return runs;
  }

  RunsByName findRuns(const std::set<std::string>& names, std::span<const InputRun> runs)
  {
    using Spelling = std::string (*)(std::string_view);
    const Spelling as_written = [](std::string_view name) { return std::string(name); };
    const Distinctions distinctions = learnDistinctions(names, runs);
    RunsByName found;
    std::set<int> taken;
    for (const Spelling spell : {as_written, Spelling{runStem}, Spelling{rawFileStem}, Spelling{looseRunName}})
    {
      RunsByName offered;
      for (int r = 0; r < length(runs); ++r)
      {
        std::set<std::string> spellings{spell(runs[r].first->name)};
        for (const std::string& alias : runs[r].first->aliases) spellings.insert(spell(alias));
        for (const std::string& spelling : spellings)
          if (!taken.contains(r)) offered[spelling].push_back(r);
      }
      for (const std::string& name : names)
      {
        const auto match = offered.find(spell(name));
        if (name.empty() || match == offered.end()) continue;
        const auto is_another = [&](int r) {
          const std::string& run = runs[r].first->name;
          return spell == looseRunName && looseRunName(run) == looseRunName(name) && distinctions.tellApart(name, run);
        };
        if (std::ranges::all_of(match->second, is_another) || !found.insert({name, match->second}).second) continue;
        taken.insert(match->second.begin(), match->second.end());
      }
    }
    return found;
  }

  FramedNames findFramedRuns(const std::set<std::string>& names, std::span<const InputRun> runs)
  {
    const std::map<Frame, RunsByName> frames = listFrames(names, runs);
    const auto best = std::ranges::max_element(frames, {}, [](const auto& frame) { return frame.second.size(); });
    if (best == frames.end()) return {};
    const auto& [frame, found] = *best;
    if (found.size() < 2 || 2 * found.size() <= std::min(names.size(), runs.size())) return {};
    return {found, frame.first + "NAME" + frame.second, findAmbiguity(found, frames, runs)};
  }
}
