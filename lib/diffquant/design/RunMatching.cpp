#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/LabelMatching.h>
#include <diffquant/design/RunKey.h>
#include <diffquant/design/RunMatching.h>
#include <diffquant/design/Selection.h>
#include <diffquant/model/Channels.h>

#include <algorithm>
#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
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
            key_(chooseKey(design_, runs_)), selected_(findSelectedRows(table))
      {
        if (isChoiceIdle(design_, key_))
          throw Error(Fault::BadOption,
                      "-sample_column names '{}', whose cells match no run of {}: {}. Name another column, or leave it out.",
                      table.sample_column, measurements.source, quoteList(unmatched_({}, true), 4));
        if (!key_.ambiguity.empty())
          throw Error(Fault::IncompatibleData, "{} does not tell the runs of {} apart: {}. Write the full names into the design.",
                      table.source, measurements.source, key_.ambiguity);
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
          if (found != key_.runs.end()) matchEntry_(entry, found->second, matches);
          else if (selected_[entry.row]) findOrAdd(absent, name);
        }
        if (matches.empty())
          throw Error(
              Fault::IncompatibleData,
              "No run of the design {} is in {}. The design has {}; the input has {}. Spell them alike, or name the design's column "
              "for them in -sample_column; DiffQuantDesign writes a template with the input's names.",
              table_.source, measurements_.source, quoteList(absent, 4), quoteList(unmatched_({}, true), 4));
        if (!absent.empty())
          log.warn("{} runs of the design are not in the input and are left out: {}.", absent.size(), quoteList(absent, 50));
        if (const auto unused = unmatched_(matches, false); !unused.empty())
          log.warn("{} runs or channels of the input are not in the design and are left out: {}.", unused.size(), quoteList(unused, 50));
        if (key_.pattern.empty()) warnOfGuesses_(log);
        else log.info("The design's sample names were found within the input's headers, which all have the form '{}'.", key_.pattern);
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
          const auto alike = [stem = rawFileStem(name)](const std::string& other) { return rawFileStem(other) == stem; };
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
        const int column = design_.columnOf(key_.member);
        const bool by_sample = design_.sample_may_name_column && column >= 0 && column == design_.columnOf(&DesignEntry::sample);
        for (const int r : found)
        {
          MatchedEntry& match = matches.emplace_back(MatchedEntry{entry, {runs_[r].block, findColumn_(entry, runs_[r])}, by_sample});
          if (found.size() == 1) continue;
          match.file_of_several = runs_[r].first->name;
          if (match.entry.injection.empty()) match.entry.injection = (entry.*key_.member).empty() ? "1" : entry.*key_.member;
        }
      }

      [[nodiscard]] int findLabelledColumn_(const DesignEntry& entry, const InputRun& run) const
      {
        std::vector<std::string> channels;
        channels.reserve(run.columns.size());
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
      RunKey key_;
      std::vector<bool> selected_;
      std::map<std::string, ChannelLabels> labels_;
      std::map<std::string, std::string> ms1_labels_;
    };
  }

  std::vector<MatchedEntry> matchRuns(const DesignTable& table, const Measurements& measurements, RunLog& log)
  {
    if (table.rows.empty())
      throw Error(Fault::FileEmpty, "The design {} has a header but no rows. Add a row for each sample.", table.source);
    if (listRuns(measurements).empty()) throw Error(Fault::IncompatibleData, "{} holds no run with intensities.", measurements.source);
    return Matcher(table, measurements).match(log);
  }
}
