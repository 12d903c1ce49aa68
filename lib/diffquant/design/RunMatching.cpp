#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/LabelMatching.h>
#include <diffquant/design/RunMatching.h>
#include <diffquant/model/Channels.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace DiffQuant
{
  namespace
  {
    /// A run of the input: one column, or the channels of a file.
    struct InputRun
    {
      int block = 0;
      std::vector<int> columns;
      const InputColumn* first = nullptr;
    };

    using RunsByName = std::map<std::string, std::vector<int>>;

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
        std::erase_if(name, [](char c) { return c >= '0' && c <= '9'; });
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

    Distinctions learnDistinctions(const std::set<std::string>& names, const std::vector<InputRun>& runs)
    {
      std::set<std::string> of_input;
      for (const InputRun& run : runs) of_input.insert(run.first->name);
      Distinctions distinctions;
      distinctions.learn(names);
      distinctions.learn(of_input);
      return distinctions;
    }

    /// Matches names as written, then by their stems, then loosely; a run once taken is not offered to a looser spelling.
    RunsByName findRuns(const std::set<std::string>& names, const std::vector<InputRun>& runs)
    {
      using Spelling = std::string (*)(std::string_view);
      const Spelling as_written = [](std::string_view name) { return std::string(name); };
      const Distinctions distinctions = learnDistinctions(names, runs);
      RunsByName found;
      std::set<int> taken;
      for (const Spelling spell : {as_written, Spelling{runStem}, Spelling{looseRunName}})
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

    struct Key
    {
      std::string DesignEntry::*member = &DesignEntry::run;
      RunsByName runs;
    };

    /// The design column that finds the most runs. Names go before mere numbers, which may match by accident; then `sample` goes
    /// before `run` for an input without channels.
    Key chooseKey(const DesignEntries& design, const std::vector<InputRun>& runs)
    {
      using Members = std::vector<std::string DesignEntry::*>;
      const Members members = !design.sample_may_name_column        ? Members{&DesignEntry::run}
                              : runs.front().first->channel.empty() ? Members{&DesignEntry::sample, &DesignEntry::run}
                                                                    : Members{&DesignEntry::run, &DesignEntry::sample, &DesignEntry::plex};
      const auto merit = [&](const Key& key) {
        const bool named = std::ranges::any_of(key.runs, [](const auto& each) { return !isWholeNumber(each.first); });
        return std::tuple(named, key.runs.size(), !(design.entries.front().*key.member).empty());
      };
      Key best{members.front(), {}};
      for (const auto member : members)
      {
        std::set<std::string> names;
        for (const DesignEntry& entry : design.entries) names.insert(entry.*member);
        if (Key key{member, findRuns(names, runs)}; merit(key) > merit(best)) best = std::move(key);
      }
      return best;
    }

    /// A design of one plex need not name its runs: all runs of the input are then its fractions.
    bool describesSinglePlex(const DesignEntries& design)
    {
      const DesignEntry& first = design.entries.front();
      return std::ranges::all_of(design.entries, [&](const DesignEntry& entry) { return entry.run.empty() && entry.plex == first.plex; });
    }

    /// Several runs may share an alias, as the fractions of a MaxQuant experiment do. They may not share a name.
    void refuseAmbiguity(const std::string& name, const std::vector<int>& found, const std::vector<InputRun>& runs,
                         const std::string& place)
    {
      std::vector<std::string> namesakes;
      for (const int r : found)
        if (looseRunName(runs[r].first->name) == looseRunName(name)) namesakes.push_back(runs[r].first->name);
      if (namesakes.size() > 1)
        throw Error(Fault::IncompatibleData, "{}: '{}' fits several runs of the input: {}. Write the full name, or rename the runs.", place,
                    name, quoteList(namesakes));
    }

    /// The channels that a design lists for one run.
    struct ChannelLabels
    {
      std::set<Reporter> reporters;
      bool from_zero = false;
    };

    int findChannel(const std::string& label, const ChannelLabels& labels, const std::vector<InputColumn>& columns)
    {
      const auto sole = [&](const std::function<bool(const InputColumn&)>& fits) {
        return std::ranges::count_if(columns, fits) == 1 ? static_cast<int>(std::ranges::find_if(columns, fits) - columns.begin()) : -1;
      };
      const auto numbered = [&](int number) { return sole([&](const InputColumn& column) { return column.channel_number == number; }); };
      if (const int same = sole([&](const InputColumn& column) { return headerKey(column.channel) == headerKey(label); }); same >= 0)
        return same;
      const bool named_input = parseReporter(columns.front().channel).has_value();
      if (const auto number = parseChannelNumber(label))
        return named_input || isWholeNumber(label) || isWholeNumber(columns.front().channel)
                   ? numbered(*number + (labels.from_zero ? 1 : 0))
                   : -1;
      const auto reporter = parseReporter(label);
      if (!reporter) return -1;
      if (!named_input) // only a full set of names tells which number each has
        return labels.reporters.size() == columns.size()
                   ? numbered(1 + static_cast<int>(std::distance(labels.reporters.begin(), labels.reporters.find(*reporter))))
                   : -1;
      if (const int same = sole([&](const InputColumn& column) { return parseReporter(column.channel) == reporter; }); same >= 0)
        return same;
      return sole([&](const InputColumn& column) // 131 for 131N, 126C for 126
                  {
                    const auto other = parseReporter(column.channel);
                    return other && other->nominal_mass == reporter->nominal_mass && (other->variant == 0 || reporter->variant == 0);
                  });
    }

    class Matcher
    {
    public:
      Matcher(const DesignTable& table, const Measurements& measurements)
          : table_(table), measurements_(measurements), design_(interpretDesign(table)), runs_(listRuns(measurements)),
            key_(chooseKey(design_, runs_))
      {
        if (key_.runs.empty() && !runs_.front().first->channel.empty() && describesSinglePlex(design_))
          key_ = {&DesignEntry::run, {{"", indices(length(runs_))}}};
        const bool from_zero =
            std::ranges::any_of(design_.entries, [](const DesignEntry& entry) { return parseChannelNumber(entry.channel) == 0; });
        for (const DesignEntry& entry : design_.entries)
        {
          ChannelLabels& labels = labels_[entry.*key_.member];
          if (const auto reporter = parseReporter(entry.channel)) labels.reporters.insert(*reporter);
          labels.from_zero = from_zero;
        }
        if (measurements.kind.hasMs1Labels()) ms1_labels_ = matchLabels(design_, measurements.blocks.front().columns);
      }

      std::vector<MatchedEntry> match(RunLog& log) const
      {
        std::vector<MatchedEntry> matches;
        std::vector<std::string> absent;
        for (const DesignEntry& entry : design_.entries)
        {
          const std::string& name = entry.*key_.member;
          const auto found = key_.runs.find(name);
          if (found == key_.runs.end()) findOrAdd(absent, name);
          else matchEntry_(entry, found->second, matches);
        }
        if (matches.empty())
          throw Error(Fault::IncompatibleData,
                      "No run of the design {} is in {}. The design has {}; the input has {}. Spell them alike; DiffQuantDesign writes a "
                      "template with the input's names.",
                      table_.source, measurements_.source, quoteList(absent, 4), quoteList(unmatched_({}, true), 4));
        if (!absent.empty())
          log.warn("{} runs of the design are not in the input and are left out: {}.", absent.size(), quoteList(absent, 50));
        if (const auto unused = unmatched_(matches, false); !unused.empty())
          log.warn("{} runs or channels of the input are not in the design and are left out: {}.", unused.size(), quoteList(unused, 50));
        warnOfGuesses_(log);
        announceLabels_(log);
        return matches;
      }

    private:
      void announceLabels_(RunLog& log) const
      {
        std::vector<std::string> pairs;
        for (const auto& [wanted, found] : ms1_labels_)
          if (!wanted.empty() && wanted != found) pairs.push_back(fmt::format("'{}' is '{}'", wanted, found));
        if (!pairs.empty()) log.info("The design's channels in the input: {}.", join(pairs, ", "));
      }

      void warnOfGuesses_(RunLog& log) const
      {
        std::vector<std::string> loose;
        for (const auto& [name, found] : key_.runs)
        {
          const InputColumn& run = *runs_[found.front()].first;
          const auto alike = [stem = runStem(name)](const std::string& other) { return runStem(other) == stem; };
          if (name.empty() && found.size() > 1)
            log.warn("The design names no run, so all {} files of the input are taken for fractions of one plex. If they are not, add a "
                     "column 'run'.",
                     found.size());
          if (!name.empty() && !alike(run.name) && std::ranges::none_of(run.aliases, alike)) loose.push_back(name + "' as '" + run.name);
        }
        if (!loose.empty())
          log.warn("{} runs match only if case and punctuation are ignored, or leading zeros. Check them: {}.", loose.size(),
                   quoteList(loose));
      }

      void matchEntry_(const DesignEntry& entry, const std::vector<int>& found, std::vector<MatchedEntry>& matches) const
      {
        refuseAmbiguity(entry.*key_.member, found, runs_, table_.place(entry.row));
        for (const int r : found)
        {
          MatchedEntry& match = matches.emplace_back(
              MatchedEntry{entry, {runs_[r].block, findColumn_(entry, runs_[r])}, key_.member == &DesignEntry::sample});
          if (found.size() == 1) continue;
          match.file_of_several = runs_[r].first->name;
          if (match.entry.injection.empty()) match.entry.injection = (entry.*key_.member).empty() ? "1" : entry.*key_.member;
        }
      }

      [[nodiscard]] int findLabelledColumn_(const DesignEntry& entry, const InputRun& run) const
      {
        std::vector<std::string> channels;
        for (const int c : run.columns) channels.push_back(measurements_.blocks.front().columns[c].channel);
        const auto label = ms1_labels_.find(entry.channel);
        if (const int place = label == ms1_labels_.end() ? -1 : findName(channels, label->second); place >= 0) return run.columns[place];
        if (entry.channel.empty())
          throw Error(Fault::IncompatibleData,
                      "{}: the run '{}' has the labelled channels {}, and the row names none. Give each run and 'channel' a row, with the "
                      "condition 'Norm' for a spiked standard; DiffQuantDesign writes a template.",
                      table_.place(entry.row), run.first->name, quoteList(channels));
        throw Error(Fault::IncompatibleData,
                    "{}: the channel '{}' is not in the labelled run '{}', whose channels are {}. Write one of these, or delete the row.",
                    table_.place(entry.row), entry.channel, run.first->name, quoteList(channels));
      }

      [[nodiscard]] int findColumn_(const DesignEntry& entry, const InputRun& run) const
      {
        if (measurements_.kind.hasMs1Labels()) return findLabelledColumn_(entry, run);
        if (run.first->channel.empty()) return run.columns.front();
        const std::vector<InputColumn>& columns = measurements_.blocks[run.block].columns;
        const int column = findChannel(entry.channel, labels_.at(entry.*key_.member), columns);
        if (column >= 0) return column;
        std::vector<std::string> channels;
        channels.reserve(columns.size());
        for (const InputColumn& each : columns) channels.push_back(each.channel);
        throw Error(
            Fault::IncompatibleData,
            "{}: the channel '{}' is not in the isobaric run '{}', whose channels are {}. Give every row a 'channel' that is one of "
            "these, or its number from 1.",
            table_.place(entry.row), entry.channel, run.first->name, quoteList(channels, 35));
      }

      [[nodiscard]] std::vector<std::string> unmatched_(const std::vector<MatchedEntry>& matches, bool runs_only) const
      {
        std::set<std::pair<int, int>> used;
        for (const MatchedEntry& match : matches) used.insert({match.column.block, match.column.column});
        std::vector<std::string> names;
        for (const InputRun& run : runs_)
        {
          std::vector<std::string> channels;
          for (const int c : run.columns)
            if (!used.contains({run.block, c})) channels.push_back(measurements_.blocks[run.block].columns[c].channel);
          if (runs_only || channels.size() == run.columns.size()) names.push_back(run.first->name);
          else if (!channels.empty()) names.push_back(run.first->name + " channel " + join(channels, " "));
        }
        return names;
      }

      const DesignTable& table_;
      const Measurements& measurements_;
      DesignEntries design_;
      std::vector<InputRun> runs_;
      Key key_;
      std::map<std::string, ChannelLabels> labels_;
      std::map<std::string, std::string> ms1_labels_;
    };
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

  std::string looseRunName(std::string_view name)
  {
    std::string loose = lowerCase(runStem(name));
    for (char& c : loose)
      if (headerKey({&c, 1}) != std::string(1, c)) c = '.';
    if (loose.size() > 1 && loose[0] == 'x' && isWholeNumber(loose.substr(1, 1))) loose.erase(0, 1);
    while (loose.size() > 1 && loose[0] == '0' && isWholeNumber(loose)) loose.erase(0, 1); // a spreadsheet makes 7 of 07
    return loose;
  }

  std::vector<MatchedEntry> matchRuns(const DesignTable& table, const Measurements& measurements, RunLog& log)
  {
    if (table.rows.empty())
      throw Error(Fault::FileEmpty, "The design {} has a header but no rows. Add a row for each sample.", table.source);
    if (listRuns(measurements).empty()) throw Error(Fault::IncompatibleData, "{} holds no run with intensities.", measurements.source);
    return Matcher(table, measurements).match(log);
  }
}
