#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/RunKey.h>

#include <algorithm>
#include <tuple>

namespace DiffQuant
{
  namespace
  {
    using Members = std::vector<DesignEntry::Member>;
    using NameSet = std::set<std::string>;

    NameSet namesIn(const DesignEntries& design, DesignEntry::Member member)
    {
      NameSet names;
      for (const DesignEntry& entry : design.entries) names.insert(entry.*member);
      return names;
    }

    bool hasChannels(std::span<const InputRun> runs)
    {
      return !runs.front().first->channel.empty();
    }

    bool findsNames(const RunsByName& found)
    {
      return std::ranges::any_of(found, [](const auto& each) { return !isWholeNumber(each.first); });
    }

    FramedNames findWhole(const NameSet& names, std::span<const InputRun> runs)
    {
      return {.runs = findRuns(names, runs)};
    }

    using Finder = FramedNames (*)(const NameSet&, std::span<const InputRun>);

    /// The chosen column goes first. Names go before mere numbers, which may match by accident; then `sample` goes before `run` for an
    /// input without channels.
    RunKey findBestKey(const DesignEntries& design, std::span<const InputRun> runs, Finder find)
    {
      Members members = !design.sample_may_name_column ? Members{&DesignEntry::run}
                        : !hasChannels(runs)           ? Members{&DesignEntry::sample, &DesignEntry::run}
                                                       : Members{&DesignEntry::run, &DesignEntry::sample, &DesignEntry::plex};
      if (design.columnOf(&DesignEntry::chosen) >= 0) members.insert(members.begin(), &DesignEntry::chosen);
      const auto merit = [&](const RunKey& key) {
        return std::tuple(key.member == &DesignEntry::chosen && !key.runs.empty(), findsNames(key.runs), key.runs.size(),
                          !(design.entries.front().*key.member).empty());
      };
      RunKey best{{}, members.front()};
      for (const auto member : members)
        if (RunKey key{find(namesIn(design, member), runs), member}; merit(key) > merit(best)) best = std::move(key);
      return best;
    }

    /// A design of one plex need not name its runs: all runs of the input are then its fractions.
    bool describesSinglePlex(const DesignEntries& design, std::span<const InputRun> runs)
    {
      const DesignEntry& first = design.entries.front();
      return hasChannels(runs) &&
             std::ranges::all_of(design.entries, [&](const DesignEntry& entry) { return entry.run.empty() && entry.plex == first.plex; });
    }

    /// The runs that a column gives each row; nothing unless it is fit to name them. A column of groups may match an alias, and a running
    /// number part of a name.
    std::optional<std::vector<std::vector<int>>> tryColumn(const DesignTable& table, int column, std::span<const InputRun> runs,
                                                           Finder find)
    {
      std::multiset<std::string> cells;
      for (const std::vector<std::string>& row : table.rows) cells.insert(row[column]);
      const NameSet names(cells.begin(), cells.end());
      RunsByName found = find(names, runs).runs;
      const auto repeats = [&](const auto& each) { return cells.count(each.first) > 1; };
      if (2 * found.size() <= std::min(names.size(), runs.size()) || (find != findWhole && !findsNames(found))) return std::nullopt;
      if (!hasChannels(runs) && std::ranges::all_of(found, repeats)) return std::nullopt;
      std::vector<std::vector<int>> of_rows;
      of_rows.reserve(table.rows.size());
      for (const std::vector<std::string>& row : table.rows) of_rows.push_back(found[row[column]]);
      return of_rows;
    }

    /// -1 if there is none.
    int findOtherColumn(const DesignTable& table, const Measurements& measurements, std::span<const InputRun> runs, Finder find)
    {
      std::vector<int> columns;
      std::set<std::vector<std::vector<int>>> readings;
      for (int column = 0; column < length(table.columns); ++column)
        if (const auto reading = tryColumn(table, column, runs, find); reading && !table.columns[column].empty())
        {
          columns.push_back(column);
          readings.insert(*reading);
        }
      if (readings.size() > 1)
        throw Error(Fault::IncompatibleData,
                    "The columns {} of {} each match the runs of {}, and not in the same way. Name the right one in -sample_column.",
                    quoteList(pick(table.columns, columns)), table.source, measurements.source);
      return columns.empty() ? -1 : columns.front();
    }

    void adopt(DesignTable& table, int column, RunLog& log)
    {
      table.sample_column = table.columns[column];
      if (std::ranges::all_of(table.rows, [&](const auto& row) { return isWholeNumber(row[column]); }))
        log.warn("Only the column '{}' of {} matches the input, so it names the samples. Its numbers may match by accident: confirm it, or "
                 "name another, in -sample_column.",
                 table.sample_column, table.source);
      else
        log.info("The column '{}' of {} matches the input, so it names the samples (-sample_column).", table.sample_column, table.source);
    }
  }

  RunKey chooseKey(const DesignEntries& design, std::span<const InputRun> runs)
  {
    RunKey whole = findBestKey(design, runs, findWhole);
    if (!whole.runs.empty()) return whole;
    const bool channels_once = namesIn(design, &DesignEntry::channel).size() == design.entries.size();
    RunKey single_plex{{.runs = {{"", indices(length(runs))}}}, &DesignEntry::run};
    if (describesSinglePlex(design, runs) && channels_once) return single_plex;
    if (RunKey framed = findBestKey(design, runs, findFramedRuns); !framed.runs.empty()) return framed;
    return describesSinglePlex(design, runs) ? single_plex : whole;
  }

  bool isChoiceIdle(const DesignEntries& design, const RunKey& key)
  {
    const int chosen = design.columnOf(&DesignEntry::chosen);
    return chosen >= 0 && chosen != design.columnOf(key.member) && chosen != design.columnOf(&DesignEntry::sample);
  }

  void findSampleColumn(DesignTable& table, const Measurements& measurements, RunLog& log)
  {
    const std::vector<InputRun> runs = listRuns(measurements);
    if (table.rows.empty() || runs.empty()) return;
    const DesignEntries design = interpretDesign(table);
    const RunKey known = chooseKey(design, runs);
    if (isChoiceIdle(design, known)) table.sample_column.clear(); // it was found for another input
    const bool names_no_run = known.runs.contains("");
    if (names_no_run ? namesIn(design, &DesignEntry::channel).size() == design.entries.size()
                     : !known.runs.empty() && known.pattern.empty())
      return;
    int column = findOtherColumn(table, measurements, runs, findWhole);
    if (column < 0 && known.pattern.empty()) column = findOtherColumn(table, measurements, runs, findFramedRuns);
    if (column >= 0) return adopt(table, column, log);
    if (!table.sample_column.empty() || isDesignHeader(table.columns)) return;
    std::vector<std::string> names;
    names.reserve(runs.size());
    for (const InputRun& run : runs) names.push_back(run.first->name);
    throw Error(Fault::FileCorrupt,
                "{} is not a design: it has no column 'sample' or 'run', and none of its columns, {}, holds the names of the input's runs, "
                "{}. Name the column for them in -sample_column; DiffQuantDesign writes a template.",
                table.source, quoteList(table.columns), quoteList(names, 4));
  }

  std::function<std::string(const std::string&)> runOfColumn(const DesignTable& table, const Measurements& measurements)
  {
    const DesignEntries design = interpretDesign(withUnifiedSpellings(table));
    if (!design.isobaric) return {};
    const std::vector<InputRun> runs = listRuns(measurements);
    const RunKey key = runs.empty() ? RunKey() : chooseKey(design, runs);
    std::map<std::string, std::string> run_of_header;
    for (const DesignEntry& entry : design.entries)
      if (const auto found = key.runs.find(entry.*key.member); found != key.runs.end())
        for (const int r : found->second)
          run_of_header.try_emplace(runs[r].first->name,
                                    join(std::vector{entry.plex, entry.technical_replicate, entry.fraction, entry.isobaric_run}, "\t"));
    return [run_of_header](const std::string& header) { return run_of_header.contains(header) ? run_of_header.at(header) : std::string(); };
  }
}
