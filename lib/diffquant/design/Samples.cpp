#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/Samples.h>

#include <algorithm>
#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
    using Matches = std::vector<MatchedEntry>;
    using ColumnKey = std::pair<int, int>;

    ColumnKey keyOf(const ColumnRef& column)
    {
      return {column.block, column.column};
    }

    bool hasFractions(const Matches& matches)
    {
      return std::ranges::any_of(matches,
                                 [&](const MatchedEntry& match) { return match.entry.fraction != matches.front().entry.fraction; });
    }

    /// What the design says that the measured material is; empty if nothing.
    std::string materialOf(const MatchedEntry& match)
    {
      return match.entry.subject.empty() && !match.by_sample ? match.entry.sample : match.entry.subject;
    }

    /// Tells the first, second, ... measurement of the same thing apart.
    class RepeatCounter
    {
    public:
      /// 0 for the first `source` seen under `key`.
      int operator()(const std::string& key, const std::string& source) { return findOrAdd(sources_[key], source); }

    private:
      std::map<std::string, std::vector<std::string>> sources_;
    };

    /// An injection that lacks some of its subject's fractions would have too small sums. Its runs join the subject's first full
    /// injection instead, as repeats of their fractions.
    void foldPartialInjections(const Matches& matches, const std::vector<std::string>& conditions, std::vector<std::string>& keys,
                               RunLog& log)
    {
      std::map<std::string, std::set<std::string>> fractions;
      std::map<std::string, std::vector<std::string>> injections;
      for (int i = 0; i < length(matches); ++i)
      {
        const bool first = !fractions.contains(keys[i]);
        fractions[keys[i]].insert(matches[i].entry.fraction);
        if (first && !materialOf(matches[i]).empty())
          injections[materialOf(matches[i]) + '\t' + conditions[matches[i].entry.row]].push_back(keys[i]);
      }
      std::map<std::string, std::string> folded;
      for (const auto& [subject, own] : injections)
      {
        std::set<std::string> all;
        for (const std::string& injection : own) all.insert(fractions[injection].begin(), fractions[injection].end());
        const std::string& fullest = *std::ranges::max_element(own, {}, [&](const std::string& key) { return fractions[key].size(); });
        for (const std::string& injection : own)
          if (injection != fullest && fractions[injection] != all && !fractions[injection].begin()->starts_with('\t'))
            folded[injection] = fullest;
      }
      for (std::string& key : keys)
        if (const auto target = folded.find(key); target != folded.end()) key = target->second;
      if (!folded.empty())
        log.info("{} injections lack some of their subject's fractions: their runs count as repeats of single fractions.", folded.size());
    }

    /// For each match, a text that the fractions of one label-free injection share.
    std::vector<std::string> injectionKeys(const Matches& matches, const DesignTable& table, const std::vector<std::string>& conditions,
                                           RunLog& log)
    {
      const bool fractionated = hasFractions(matches);
      std::vector<std::string> keys;
      RepeatCounter repeat;
      for (const MatchedEntry& match : matches)
      {
        const DesignEntry& entry = match.entry;
        const std::string column = std::to_string(match.column.column);
        if (!fractionated || entry.fraction.empty()) keys.push_back("column\t" + column);
        else if (!entry.injection.empty()) keys.push_back("group\t" + entry.injection);
        else if (materialOf(match).empty() && entry.replicate.empty())
          throw Error(Fault::IncompatibleData,
                      "{}: the run is fraction '{}', but nothing says of which sample. Add a column 'subject' with "
                      "the same name for all fractions of a sample.",
                      table.place(entry.row), entry.fraction);
        else
        {
          const std::string whole = join(std::vector{match.by_sample ? "" : entry.sample, entry.subject, conditions[entry.row],
                                                     entry.technical_replicate, materialOf(match).empty() ? entry.replicate : ""},
                                         "\t");
          keys.push_back(fmt::format("{}\t{}", whole, repeat(whole + '\t' + entry.fraction, column)));
        }
      }
      if (fractionated) foldPartialInjections(matches, conditions, keys, log);
      return keys;
    }

    /// Fills in plex, technical replicate, run and channel, as MSstatsTMT names them.
    Sample placeInPlex(const MatchedEntry& match, const InputColumn& column, const DesignTable& table, bool fractionated,
                       RepeatCounter& repeat)
    {
      const DesignEntry& entry = match.entry;
      const std::string file = column.channel.empty() ? entry.isobaric_run : column.name;
      Sample sample;
      sample.channel = !column.channel.empty() ? column.channel : !entry.channel.empty() ? entry.channel : column.name;
      sample.plex = !entry.plex.empty()            ? entry.plex
                    : !entry.injection.empty()     ? entry.injection
                    : fractionated || file.empty() ? "1"
                                                   : file;
      sample.technical_replicate = !entry.technical_replicate.empty() ? entry.technical_replicate : entry.injection;
      const std::string replicate = sample.plex + (sample.technical_replicate.empty() ? "" : "_" + sample.technical_replicate);
      if (!fractionated) sample.run = file.empty() ? replicate : file;
      else
      {
        const int earlier = repeat(replicate + '\t' + entry.fraction, std::to_string(match.column.block));
        if (earlier > 0 && entry.plex.empty() && sample.technical_replicate.empty())
          throw Error(Fault::IncompatibleData,
                      "{}: fraction '{}' is in several files, and nothing says which files belong together. Add a column 'plex'.",
                      table.place(entry.row), entry.fraction);
        sample.run = earlier == 0 ? replicate : fmt::format("{}_repeat{}", replicate, earlier + 1);
      }
      if (sample.technical_replicate.empty()) sample.technical_replicate = sample.run;
      return sample;
    }

    void warnOfUnequalSamples(const std::vector<SampleRows>& samples, bool isobaric, RunLog& log)
    {
      std::map<std::size_t, std::vector<std::string>> by_fractions;
      std::map<std::string, int> channels;
      for (const SampleRows& each : samples)
      {
        std::set<int> fractions;
        for (const ColumnRef& source : each.sample.sources) fractions.insert(source.fraction);
        by_fractions[fractions.size()].push_back(each.sample.name);
        ++channels[each.sample.run];
      }
      if (!isobaric && by_fractions.size() > 1)
        log.warn("Samples differ in their number of fractions, from {} ({}) to {}. The proteins of a missing fraction will look decreased.",
                 by_fractions.begin()->first, quoteList(by_fractions.begin()->second), by_fractions.rbegin()->first);
      for (const auto& [run, count] : channels)
        if (isobaric && count == 1)
          log.warn("The isobaric run '{}' has one channel only. Check 'plex', 'run' and 'technical_replicate' in the design.", run);
    }

    /// Each sample gets the name that the design gives it if no other has that, else that of its run and channel.
    void nameSamples(std::vector<SampleRows>& samples, const Measurements& measurements)
    {
      std::map<std::string, int> uses;
      for (const SampleRows& each : samples) ++uses[each.sample.name];
      std::set<std::string> given;
      for (SampleRows& each : samples)
      {
        Sample& sample = each.sample;
        const ColumnRef source = sample.sources.front();
        if (sample.name.empty() || uses[sample.name] > 1)
          sample.name = measurements.isobaric ? runStem(sample.run) + "_" + sample.channel
                                              : runStem(measurements.blocks[source.block].columns[source.column].name);
        const std::string wanted = sample.name;
        for (int number = 2; !given.insert(sample.name).second; ++number) sample.name = fmt::format("{}_{}", wanted, number);
      }
    }
  }

  std::vector<SampleRows> formSamples(const Matches& matches, const DesignTable& table, const std::vector<std::string>& conditions,
                                      const Measurements& measurements, RunLog& log)
  {
    const std::vector<std::string> injections =
        measurements.isobaric ? std::vector<std::string>() : injectionKeys(matches, table, conditions, log);
    const bool fractionated = hasFractions(matches);
    std::vector<SampleRows> samples;
    NameTable keys;
    NameTable fractions;
    RepeatCounter repeat;
    std::map<ColumnKey, int> owners;
    for (int i = 0; i < length(matches); ++i)
    {
      const MatchedEntry& match = matches[i];
      const InputColumn& column = measurements.blocks[match.column.block].columns[match.column.column];
      if (!column.defect.empty()) throw Error(Fault::FileCorrupt, "{}", column.defect);
      Sample sample = measurements.isobaric ? placeInPlex(match, column, table, fractionated, repeat) : Sample();
      const int s = keys.intern(measurements.isobaric ? sample.run + '\t' + sample.channel : injections[i]);
      if (s == length(samples))
      {
        sample.name = match.entry.name;
        sample.subject = materialOf(match);
        samples.push_back({std::move(sample), {}});
      }
      const auto [owner, fresh] = owners.try_emplace(keyOf(match.column), s);
      if (owner->second != s)
        throw Error(Fault::IncompatibleData, "{} and {} give '{}' {}to two samples. Keep one row for it.",
                    table.place(samples[owner->second].rows.front()), table.place(match.entry.row), column.name,
                    column.channel.empty() ? "" : "channel " + column.channel + " ");
      const int fraction = fractions.intern(match.entry.fraction);
      std::vector<ColumnRef>& sources = samples[s].sample.sources;
      if (fresh && measurements.isobaric && std::ranges::count(sources, match.column.block, &ColumnRef::block) > 0)
        throw Error(Fault::IncompatibleData,
                    "{} and {} both describe channel '{}' of '{}'. Correct the channel, or tell the runs apart in a "
                    "column 'plex' or 'run'.",
                    table.place(samples[s].rows.front()), table.place(match.entry.row), samples[s].sample.channel, samples[s].sample.run);
      if (fresh) sources.push_back({match.column.block, match.column.column, fraction});
      samples[s].rows.push_back(match.entry.row);
    }
    nameSamples(samples, measurements);
    warnOfUnequalSamples(samples, measurements.isobaric, log);
    return samples;
  }
}
