#include <diffquant/base/Error.h>
#include <diffquant/base/NameTable.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/Placeholders.h>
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

    /// What the design says that the measured material is; empty if nothing.
    std::string materialOf(const MatchedEntry& match)
    {
      return match.entry.subject.empty() && !match.by_sample ? match.entry.sample : match.entry.subject;
    }

    /// A placeholder may hold fractions together, but makes no two samples one subject.
    std::string subjectOf(const MatchedEntry& match)
    {
      if (!namesNothing(match.entry.subject)) return match.entry.subject;
      return match.by_sample || namesNothing(match.entry.sample) ? "" : match.entry.sample;
    }

    /// Cells of the design that together identify something.
    using Cells = std::vector<std::string>;

    /// Tells the first, second, ... measurement of the same thing apart.
    class RepeatCounter
    {
    public:
      /// 0 for the first `source` seen under `key`.
      int operator()(const Cells& key, int source)
      {
        std::map<int, int>& numbers = numbers_[key];
        return numbers.try_emplace(source, length(numbers)).first->second;
      }

    private:
      std::map<Cells, std::map<int, int>> numbers_;
    };

    /// What the fractions of one label-free sample, or the files of one channel of a run, have in common.
    struct SampleKey
    {
      int lone_column = -1; ///< The input's column, if that is a sample on its own.
      Cells cells;
      int repeat = 0; ///< Among injections that the design describes alike.

      auto operator<=>(const SampleKey&) const = default; // NOLINT(modernize-use-nullptr): misreads the comparison with 0
    };

    /// An injection that lacks some of its subject's fractions would have too small sums. Its runs join the subject's first full
    /// injection instead, as repeats of their fractions.
    void foldPartialInjections(const Matches& matches, const std::vector<std::string>& conditions, std::vector<SampleKey>& keys,
                               RunLog& log)
    {
      std::map<SampleKey, std::set<Fraction>> fractions;
      std::map<Cells, std::vector<SampleKey>> injections;
      for (int i = 0; i < length(matches); ++i)
      {
        const bool first = !fractions.contains(keys[i]);
        fractions[keys[i]].insert(matches[i].fraction());
        if (first && !materialOf(matches[i]).empty())
          injections[{materialOf(matches[i]), conditions[matches[i].entry.row]}].push_back(keys[i]);
      }
      std::map<SampleKey, SampleKey> folded;
      for (const auto& [subject, own] : injections)
      {
        std::set<Fraction> all;
        for (const SampleKey& injection : own) all.insert(fractions[injection].begin(), fractions[injection].end());
        const SampleKey& fullest = *std::ranges::max_element(own, {}, [&](const SampleKey& key) { return fractions[key].size(); });
        for (const SampleKey& injection : own)
        {
          const bool named = !fractions[injection].begin()->name.empty(); // else they are files, and no two injections share one
          if (named && injection != fullest && fractions[injection] != all) folded[injection] = fullest;
        }
      }
      for (SampleKey& key : keys)
        if (const auto target = folded.find(key); target != folded.end()) key = target->second;
      if (!folded.empty())
        log.info("{} injections lack some of their subject's fractions: their runs count as repeats of single fractions.", folded.size());
    }

    /// For a fraction that the design puts in no group of fractions.
    SampleKey keyOfFraction(const MatchedEntry& match, const DesignTable& table, const std::string& condition, RepeatCounter& repeat)
    {
      const DesignEntry& entry = match.entry;
      if (materialOf(match).empty() && entry.replicate.empty())
        throw Error(Fault::IncompatibleData,
                    "{}: the run is fraction '{}', but nothing says of which sample. Add a column 'subject' with "
                    "the same name for all fractions of a sample.",
                    table.place(entry.row), match.fraction().label());
      const Cells whole{match.by_sample ? "" : entry.sample, entry.subject, condition, entry.technical_replicate,
                        materialOf(match).empty() ? entry.replicate : ""};
      Cells part = whole;
      part.insert(part.end(), {entry.fraction, match.file_of_several});
      return {.cells = whole, .repeat = repeat(part, match.column.column)};
    }

    /// For each match of a label-free study, the injection that it belongs to.
    std::vector<SampleKey> injectionKeys(const Matches& matches, const DesignTable& table, const std::vector<std::string>& conditions,
                                         RunLog& log)
    {
      const bool fractionated = hasFractions(matches);
      std::vector<SampleKey> keys;
      RepeatCounter repeat;
      for (const MatchedEntry& match : matches)
      {
        const DesignEntry& entry = match.entry;
        if (!fractionated || !match.fraction().exists()) keys.push_back({.lone_column = match.column.column});
        else if (!entry.injection.empty()) keys.push_back({.cells = {entry.injection}});
        else keys.push_back(keyOfFraction(match, table, conditions[entry.row], repeat));
      }
      if (fractionated) foldPartialInjections(matches, conditions, keys, log);
      return keys;
    }

    /// The first that is not empty.
    std::string firstGiven(std::initializer_list<std::string> texts)
    {
      const auto given = std::ranges::find_if(texts, [](const std::string& text) { return !text.empty(); });
      return given == texts.end() ? "" : *given;
    }

    /// Fills in plex, technical replicate, run and channel, as MSstatsTMT names them.
    Sample placeInPlex(const MatchedEntry& match, const InputColumn& column, int file_number, const DesignTable& table, bool fractionated,
                       RepeatCounter& repeat)
    {
      const DesignEntry& entry = match.entry;
      const std::string file = column.channel.empty() ? entry.isobaric_run : column.name;
      Sample sample;
      sample.channel = firstGiven({column.channel, entry.channel, column.name});
      sample.plex = firstGiven({entry.plex, entry.injection, fractionated ? "" : file, "1"});
      sample.technical_replicate = firstGiven({entry.technical_replicate, entry.injection});
      const std::string replicate = sample.plex + (sample.technical_replicate.empty() ? "" : "_" + sample.technical_replicate);
      if (!fractionated) sample.run = file.empty() ? replicate : file;
      else
      {
        const int earlier = repeat({replicate, entry.fraction, match.file_of_several}, file_number);
        if (earlier > 0 && entry.plex.empty() && sample.technical_replicate.empty())
          throw Error(Fault::IncompatibleData,
                      "{}: fraction '{}' is in several files, and nothing says which files belong together. Add a column 'plex'.",
                      table.place(entry.row), match.fraction().label());
        sample.run = earlier == 0 ? replicate : fmt::format("{}_repeat{}", replicate, earlier + 1);
      }
      if (sample.technical_replicate.empty()) sample.technical_replicate = sample.run;
      return sample;
    }

    /// Labelled samples that are alone in their files are formed as label-free ones are.
    bool formsRuns(const Measurements& measurements, const std::vector<int>& files)
    {
      return measurements.kind.isIsobaric() ||
             (measurements.kind.hasMs1Labels() && std::set(files.begin(), files.end()).size() < files.size());
    }

    void warnOfUnequalSamples(const std::vector<SampleRows>& samples, bool by_run, bool isobaric, RunLog& log)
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
      if (!by_run && by_fractions.size() > 1)
        log.warn("Samples differ in their number of fractions, from {} ({}) to {}. The proteins of a missing fraction will look decreased.",
                 by_fractions.begin()->first, quoteList(by_fractions.begin()->second), by_fractions.rbegin()->first);
      for (const auto& [run, count] : channels)
        if (isobaric && count == 1)
          log.warn("The isobaric run '{}' has one channel only. Check 'plex', 'run' and 'technical_replicate' in the design.", run);
    }

    /// Its name in the results and in the design, and those of its files and its isobaric run.
    std::set<std::string> namesOf(const SampleRows& each, const DesignEntries& design, const Measurements& measurements)
    {
      std::set<std::string> names{each.sample.name, each.sample.run};
      for (const int row : each.rows) names.insert({design.entries[row].name, design.entries[row].run, runStem(design.entries[row].run)});
      for (const ColumnRef& source : each.sample.sources)
        names.insert(runStem(measurements.blocks[source.block].columns[source.column].name));
      return names;
    }

    /// Results call a mean of technical replicates "a+b". Where the input holds only that mean, the name stands for its parts.
    bool isPartOfMean(const Sample& sample, const std::string& name, const Measurements& measurements)
    {
      const ColumnRef& source = sample.sources.front();
      return measurements.blocks[source.block].columns[source.column].mean >= 0 &&
             ('+' + name + '+').find('+' + sample.name + '+') != std::string::npos;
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
          sample.name = !sample.run.empty() ? runStem(sample.run) + "_" + sample.channel
                                            : runStem(measurements.blocks[source.block].columns[source.column].name);
        const std::string wanted = sample.name;
        for (int number = 2; !given.insert(sample.name).second; ++number) sample.name = fmt::format("{}_{}", wanted, number);
      }
    }
  }

  bool hasFractions(std::span<const MatchedEntry> matches)
  {
    return std::ranges::any_of(matches, [&](const MatchedEntry& match) { return match.fraction() != matches.front().fraction(); });
  }

  std::vector<int> numberFiles(const Matches& matches, const Measurements& measurements)
  {
    NameTable names;
    std::vector<int> files;
    for (const MatchedEntry& match : matches)
      files.push_back(measurements.kind.hasMs1Labels() ? names.intern(measurements.blocks.front().columns[match.column.column].name)
                                                       : match.column.block);
    return files;
  }

  void joinInjectionsOfOneColumn(Matches& matches, const Measurements& measurements, RunLog& log)
  {
    std::map<int, const DesignEntry*> firsts;
    std::vector<std::string> names;
    for (MatchedEntry& match : matches)
    {
      const DesignEntry& first = *firsts.try_emplace(match.column.column, &match.entry).first->second;
      if (first.injection == match.entry.injection || first.run == match.entry.run || first.sample != match.entry.sample) continue;
      match.entry.injection = first.injection;
      findOrAdd(names, measurements.blocks.front().columns[match.column.column].name);
    }
    if (!names.empty())
      log.warn("{} has one value for several fraction groups in {}. Up to version 3.5, OpenMS's mzTab keeps only the last injection of a "
               "sample. Give the consensusXML of the same analysis, which has them all.",
               measurements.source, quoteList(names));
  }

  void groupLabelledFractions(Matches& matches, const std::vector<std::string>& conditions)
  {
    const auto is_grouped = [](const MatchedEntry& match) { return !match.entry.plex.empty() || !match.entry.injection.empty(); };
    if (!hasFractions(matches) || std::ranges::any_of(matches, is_grouped)) return;
    const auto file_of = [](const MatchedEntry& match) { return match.by_sample ? match.entry.sample : match.entry.run; };
    std::map<std::string, std::set<Cells>> contents;
    for (const MatchedEntry& match : matches)
      if (!materialOf(match).empty())
        contents[file_of(match)].insert({match.entry.channel, materialOf(match), conditions[match.entry.row]});
    std::map<std::set<Cells>, int> numbers;
    for (MatchedEntry& match : matches)
      if (const auto content = contents.find(file_of(match)); content != contents.end())
        match.entry.plex = std::to_string(numbers.try_emplace(content->second, length(numbers) + 1).first->second);
  }

  std::vector<SampleRows> formSamples(const Matches& matches, const DesignTable& table, const std::vector<std::string>& conditions,
                                      const Measurements& measurements, RunLog& log)
  {
    const std::vector<int> files = numberFiles(matches, measurements);
    const bool by_run = formsRuns(measurements, files);
    const std::vector<SampleKey> injections = by_run ? std::vector<SampleKey>() : injectionKeys(matches, table, conditions, log);
    const bool fractionated = hasFractions(matches);
    std::vector<SampleRows> samples;
    std::map<SampleKey, int> numbers;
    std::map<Fraction, int> fractions;
    RepeatCounter repeat;
    std::map<ColumnKey, int> owners;
    for (int i = 0; i < length(matches); ++i)
    {
      const MatchedEntry& match = matches[i];
      const InputColumn& column = measurements.blocks[match.column.block].columns[match.column.column];

      Sample sample = by_run ? placeInPlex(match, column, files[i], table, fractionated, repeat) : Sample();
      const SampleKey key = by_run ? SampleKey{.cells = {sample.run, sample.channel}} : injections[i];
      const int s = numbers.try_emplace(key, length(samples)).first->second;
      if (s == length(samples))
      {
        sample.name = match.entry.name;
        sample.subject = subjectOf(match);
        samples.push_back({std::move(sample), {}});
      }
      const auto [owner, fresh] = owners.try_emplace(keyOf(match.column), s);
      if (owner->second != s)
        throw Error(Fault::IncompatibleData, "{} and {} give '{}' {}to two samples. Keep one row for it.",
                    table.place(samples[owner->second].rows.front()), table.place(match.entry.row), column.name,
                    column.channel.empty() ? "" : "channel " + column.channel + " ");
      const int fraction = fractions.try_emplace(match.fraction(), length(fractions)).first->second;
      std::vector<ColumnRef>& sources = samples[s].sample.sources;
      if (fresh && measurements.kind.isIsobaric() && std::ranges::count(sources, match.column.block, &ColumnRef::block) > 0)
        throw Error(Fault::IncompatibleData,
                    "{} and {} both describe channel '{}' of '{}'. Correct the channel, or tell the runs apart in a "
                    "column 'plex' or 'run'.",
                    table.place(samples[s].rows.front()), table.place(match.entry.row), samples[s].sample.channel, samples[s].sample.run);
      if (fresh) sources.push_back({match.column.block, match.column.column, fraction});
      samples[s].rows.push_back(match.entry.row);
    }
    nameSamples(samples, measurements);
    warnOfUnequalSamples(samples, by_run, measurements.kind.isIsobaric(), log);
    return samples;
  }

  void dropSamples(std::vector<SampleRows>& samples, std::span<const std::string> names, std::span<const std::string> required,
                   const DesignEntries& design, const Measurements& measurements, RunLog& log)
  {
    if (names.empty()) return;
    std::set<std::string> found;
    std::vector<std::string> all;
    std::vector<std::string> dropped;
    std::erase_if(samples, [&](const SampleRows& each) {
      all.push_back(each.sample.name);
      const std::set<std::string> own = namesOf(each, design, measurements);
      bool named = false;
      for (const std::string& name : names)
        if (own.contains(name) || own.contains(runStem(name)) || isPartOfMean(each.sample, name, measurements))
        {
          named = true;
          found.insert(name);
        }
      if (named) dropped.push_back(each.sample.name);
      return named;
    });
    for (const std::string& name : required)
      if (!found.contains(name))
        throw Error(Fault::BadOption, "-drop_samples names '{}', which is no sample of the design. The samples are {}.", name,
                    quoteList(all, 40));
    if (samples.empty()) throw Error(Fault::BadOption, "-drop_samples leaves no sample. Name fewer.");
    log.removed(length(dropped), "samples", fmt::format("{} (-drop_samples)", quoteList(dropped, 50)));
  }

  void warnOfUnjoinedFractions(std::span<const SampleRows> samples, const DesignTable& table, const DesignEntries& design,
                               std::span<const std::string> tested, RunLog& log)
  {
    std::map<std::string, std::set<std::string>> of_conditions;
    std::map<std::pair<std::string, std::string>, std::set<std::string>> of_subjects;
    for (const SampleRows& each : samples)
      for (const int row : each.rows)
      {
        const std::string& fraction = design.entries[row].fraction;
        if (tested[row].empty() || fraction.empty()) continue;
        of_conditions[tested[row]].insert(fraction);
        std::set<std::string>& own = of_subjects[{tested[row], each.sample.subject.empty() ? each.sample.name : each.sample.subject}];
        own.insert(fraction);
        if (own.size() > 1) return;
      }
    const auto most = std::ranges::max_element(of_conditions, {}, [](const auto& each) { return each.second.size(); });
    if (most != of_conditions.end() && most->second.size() > 1)
      log.warn("{} numbers {} fractions in the condition '{}', but no sample has more than one, so each fraction counts as a replicate and "
               "the p-values may be far too small. Give all fractions of a sample the same {}.",
               table.source, most->second.size(), most->first,
               design.sdrf ? "'source name'" : "'subject', and those of a plex the same 'plex'");
  }

  void refuseDefects(std::span<const SampleRows> samples, const Measurements& measurements)
  {
    for (const SampleRows& each : samples)
      for (const ColumnRef& source : each.sample.sources)
        if (const std::string& defect = measurements.blocks[source.block].columns[source.column].defect; !defect.empty())
          throw Error(Fault::FileCorrupt, "{}", defect);
  }
}
