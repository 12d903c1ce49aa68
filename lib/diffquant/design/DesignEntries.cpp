#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/DesignEntries.h>
#include <diffquant/design/Placeholders.h>
#include <diffquant/design/Spellings.h>
#include <diffquant/model/Labels.h>
#include <diffquant/stats/Matrix.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
    /// Header keys of one meaning, the preferred first.
    using Synonyms = std::vector<std::string>;
    const Synonyms sample_keys{"sample", "sourcename", "samplename"};
    // `run` comes late, since beside a file's name it is often a mere running number.
    const Synonyms run_keys{"spectrafilepath", "commentdatafile", "rawfile", "spectrumfile", "filename", "rfilename", "file", "run",
                            "fileid"};
    const Synonyms condition_keys{"condition", "msstatscondition", "rcondition"};
    const Synonyms subject_keys{"subject", "bioreplicate", "msstatsbioreplicate"};
    const Synonyms plex_keys{"plex", "mixture", "msstatsmixture"};
    const Synonyms channel_keys{"channel", "commentlabel"};
    const Synonyms fraction_keys{"fraction", "commentfractionidentifier"};
    const Synonyms replicate_keys{"technicalreplicate", "techrepmixture", "techreplicate", "commenttechnicalreplicate"};
    const Synonyms repeat_keys{"technicalreplicate", "techreplicate", "commenttechnicalreplicate", "techrep", "injection"};
    const Synonyms individual_keys{"characteristicsindividual", "individual", "patient", "patientid", "donor", "donorid", "subjectid"};
    const Synonyms biological_keys{"characteristicsbiologicalreplicate", "biologicalreplicate", "biorep"};

    std::vector<int> columnsWhere(const std::vector<std::string>& columns, const std::function<bool(const std::string&)>& test)
    {
      return indicesWhere(length(columns), [&](int c) { return test(columns[c]); });
    }

    std::vector<int> columnsKeyed(const std::vector<std::string>& columns, const Synonyms& keys)
    {
      for (const std::string& key : keys)
        if (auto found = columnsWhere(columns, [&](const std::string& header) { return headerKey(header) == key; }); !found.empty())
          return found;
      return {};
    }

    /// The one column among `found`; repeats are harmless only if their cells are the same.
    int soleColumn(const DesignTable& table, const std::vector<int>& found)
    {
      for (const int other : found)
        for (int row = 0; row < length(table.rows); ++row)
          if (table.rows[row][other] != table.rows[row][found.front()])
            throw Error(Fault::IncompatibleData, "{}: columns {} and {} are both called '{}' but differ. Rename one of them.",
                        table.place(row), found.front() + 1, other + 1, table.columns[other]);
      return found.empty() ? -1 : found.front();
    }

    /// The SDRF of a SILAC study may have a column of labels for each amino acid. One will do if they agree on the weight.
    std::vector<int> withoutLikeLabels(const DesignTable& table, std::vector<int> columns)
    {
      const auto agree = [&](const std::vector<std::string>& row) {
        const auto weight = massOfLabel(row[columns.front()]).weight;
        return weight && std::ranges::all_of(columns, [&](int c) { return massOfLabel(row[c]).weight == weight; });
      };
      if (columns.size() > 1 && std::ranges::all_of(table.rows, agree)) columns.resize(1);
      return columns;
    }

    /// An SDRF has no plexes: the runs that hold the same samples under the same labels are one.
    void inferPlexes(std::vector<DesignEntry>& entries)
    {
      std::map<std::string, std::set<std::string>> contents;
      for (const DesignEntry& entry : entries) contents[entry.run].insert(entry.channel + '\t' + entry.sample);
      std::map<std::set<std::string>, int> numbers;
      for (DesignEntry& entry : entries)
        entry.plex = std::to_string(numbers.try_emplace(contents[entry.run], length(numbers) + 1).first->second);
    }

    /// Channels that were measured together are one run, also where `technical_replicate` numbers the channels of one sample.
    void settleIsobaricRuns(std::vector<DesignEntry>& entries)
    {
      std::map<std::string, std::string> replicate_of_run;
      std::set<std::pair<std::string, std::string>> channels;
      std::set<std::string> repeated_plexes;
      for (const DesignEntry& entry : entries)
      {
        replicate_of_run.try_emplace(entry.run, entry.technical_replicate);
        if (entry.channel.empty() || !channels.emplace(entry.plex, entry.channel).second) repeated_plexes.insert(entry.plex);
      }
      for (DesignEntry& entry : entries)
      {
        if (replicate_of_run.size() < entries.size()) entry.isobaric_run = entry.run;
        if (!entry.isobaric_run.empty()) entry.technical_replicate = replicate_of_run[entry.run];
        else if (!repeated_plexes.contains(entry.plex)) entry.technical_replicate.clear();
      }
    }

    struct SampleColumns
    {
      int chosen = -1;
      int sample = -1;
      int second_name = -1;
    };

    /// The chosen column takes the place of `sample`, unless that names what is in the runs or their channels.
    SampleColumns findSampleColumns(const DesignTable& table, bool sample_table)
    {
      const int usual = soleColumn(table, columnsKeyed(table.columns, sample_keys));
      const int chosen = table.sample_column.empty() ? -1 : findDesignColumn(table, table.sample_column, "-sample_column");
      const bool names_runs = std::ranges::count(columnsKeyed(table.columns, run_keys), chosen) > 0;
      const bool stays = usual >= 0 && (!sample_table || names_runs || !columnsKeyed(table.columns, channel_keys).empty());
      if (chosen >= 0 && chosen != usual && !stays) return {chosen, chosen, usual};
      const std::vector<int> names = columnsKeyed(table.columns, {"samplename"});
      return {chosen, usual, sample_table && !names.empty() && names.front() != usual ? names.front() : -1};
    }

    bool isFactorValue(const std::string& header)
    {
      return headerKey(header).starts_with("factorvalue");
    }

    /// An SDRF's factor values, without those that add nothing to the ones before them. Repeated headers list ingredients, not groups.
    std::vector<int> factorColumns(const DesignTable& table)
    {
      std::vector<int> factors = columnsWhere(table.columns, isFactorValue);
      std::vector<int> single = factors;
      std::erase_if(single, [&](int c) { return columnsKeyed(table.columns, {headerKey(table.columns[c])}).size() > 1; });
      if (!single.empty()) factors = single;
      std::vector<int> varying = factors;
      std::erase_if(varying,
                    [&](int c) { return std::ranges::all_of(table.rows, [&](const auto& row) { return row[c] == table.rows[0][c]; }); });
      return varying.empty() ? factors : varying;
    }
  }

  bool isDesignHeader(const std::vector<std::string>& columns)
  {
    return columns.size() > 1 && std::ranges::any_of(std::array{&sample_keys, &run_keys, &channel_keys},
                                                     [&](const Synonyms* keys) { return !columnsKeyed(columns, *keys).empty(); });
  }

  int DesignEntries::columnOf(DesignEntry::Member member) const
  {
    const auto found = std::ranges::find(columns, member, &std::pair<DesignEntry::Member, int>::first);
    return found == columns.end() ? -1 : found->second;
  }

  DesignTable withUnifiedSpellings(DesignTable table)
  {
    std::vector<int> of_runs = columnsKeyed(table.columns, run_keys);
    for (const int column : columnsKeyed(table.columns, sample_keys)) of_runs.push_back(column);
    if (!table.sample_column.empty()) of_runs.push_back(findDesignColumn(table, table.sample_column, "-sample_column"));
    unifySpellings(table, of_runs);
    return table;
  }

  std::string describeRows(const DesignTable& table, std::span<const int> rows)
  {
    constexpr std::size_t most = 20;
    std::set<int> numbers;
    for (const int row : rows) numbers.insert(table.lines.empty() ? row + 1 : table.lines[row]);
    if (numbers.size() == 1) return table.place(rows.front());
    std::vector<std::string> parts;
    while (!numbers.empty() && parts.size() < most)
    {
      const int first = *numbers.begin();
      int last = first;
      while (numbers.contains(first + 2) && numbers.contains(last + 1)) ++last;
      parts.push_back(last == first ? std::to_string(first) : fmt::format("{} to {}", first, last));
      numbers.erase(numbers.begin(), numbers.upper_bound(last));
    }
    if (!numbers.empty()) parts.push_back(fmt::format("{} more", numbers.size()));
    const std::string start = parts.size() > 1 ? join(std::span(parts).first(parts.size() - 1), ", ") + " and " : "";
    return fmt::format("{}, {} {}{}", table.source, table.lines.empty() ? "design rows" : "lines", start, parts.back());
  }

  std::string quoteCells(const DesignTable& table, std::span<const int> rows, int column)
  {
    std::vector<std::string> cells;
    for (const int row : rows) findOrAdd(cells, table.rows[row][column].empty() ? "empty" : "'" + table.rows[row][column] + "'");
    return join(cells, " or ");
  }

  bool namesSubject(const std::string& name)
  {
    return findName(subject_keys, headerKey(name)) >= 0;
  }

  DesignEntries interpretDesign(const DesignTable& table)
  {
    const auto has = [&](const std::string& key) { return !columnsKeyed(table.columns, {key}).empty(); };
    const bool openms = has("spectrafilepath");
    const bool sdrf = has("sourcename") && has("commentdatafile");
    DesignEntries design{std::vector<DesignEntry>(table.rows.size()), false, !openms && !sdrf, sdrf};
    const auto take = [&](DesignEntry::Member member, int column) {
      design.columns.emplace_back(member, column);
      for (int row = 0; row < length(table.rows) && column >= 0; ++row) design.entries[row].*member = table.rows[row][column];
    };
    const auto fill = [&](DesignEntry::Member member, const Synonyms& keys) {
      const std::vector<int> found = columnsKeyed(table.columns, keys);
      take(member, soleColumn(table, member == &DesignEntry::channel ? withoutLikeLabels(table, found) : found));
    };
    const SampleColumns samples = findSampleColumns(table, design.sample_may_name_column);
    take(&DesignEntry::chosen, samples.chosen);
    take(&DesignEntry::sample, samples.sample);
    take(&DesignEntry::second_name, samples.second_name);
    take(&DesignEntry::name, openms ? soleColumn(table, columnsKeyed(table.columns, {"samplename"})) : samples.sample);
    fill(&DesignEntry::run, run_keys);
    fill(&DesignEntry::channel, openms ? Synonyms{"label"} : channel_keys);
    fill(&DesignEntry::fraction, fraction_keys);
    fill(&DesignEntry::injection, {"fractiongroup"});
    fill(&DesignEntry::technical_replicate, replicate_keys);
    fill(&DesignEntry::replicate, {"replicate"});
    fill(&DesignEntry::plex, plex_keys);
    fill(&DesignEntry::subject, subject_keys);
    fill(&DesignEntry::individual, individual_keys);
    fill(&DesignEntry::biological_replicate, biological_keys);
    fill(&DesignEntry::repeat, repeat_keys);
    const bool plus_fraction = std::ranges::count(design.entries, "+", &DesignEntry::fraction) > 0; // beside which '-' is one too
    for (int row = 0; row < length(table.rows); ++row)
    {
      DesignEntry& entry = design.entries[row];
      entry.row = row;
      if (namesNothing(entry.fraction) && !plus_fraction) entry.fraction.clear();
      if (openms && entry.name.empty() && !isWholeNumber(entry.sample)) entry.name = entry.sample;
      design.isobaric =
          design.isobaric || entry.channel != design.entries[0].channel || (design.sample_may_name_column && !entry.plex.empty());
    }
    if (sdrf && design.isobaric && columnsKeyed(table.columns, plex_keys).empty()) inferPlexes(design.entries);
    if (design.isobaric) settleIsobaricRuns(design.entries);
    return design;
  }

  int findDesignColumn(const DesignTable& table, const std::string& name, const std::string& option)
  {
    const std::string key = headerKey(name);
    std::vector<int> found = columnsWhere(table.columns, [&](const std::string& header) { return header == name; });
    if (found.empty()) found = columnsKeyed(table.columns, {key, "factorvalue" + key, "characteristics" + key, "comment" + key});
    for (const Synonyms* keys : {&sample_keys, &run_keys, &condition_keys, &subject_keys, &plex_keys, &channel_keys, &fraction_keys})
      if (found.empty() && findName(*keys, key) >= 0) found = columnsKeyed(table.columns, *keys);
    // Beside a column of runs, the samples are the subjects.
    if (found.empty() && namesSubject(name) && !columnsKeyed(table.columns, run_keys).empty())
      found = columnsKeyed(table.columns, sample_keys);
    if (found.empty())
      throw Error(Fault::BadOption, "{} names the column '{}', which {} does not have. Its columns are {}.", option, name, table.source,
                  quoteList(table.columns, 40));
    return soleColumn(table, found);
  }

  std::vector<int> findConditionColumns(const DesignTable& table, const std::vector<std::string>& wanted)
  {
    std::vector<int> columns;
    for (const std::string& name : wanted.empty() ? table.condition_columns : wanted)
      columns.push_back(findDesignColumn(table, name, "-condition"));
    if (!columns.empty()) return columns;
    const int usual = soleColumn(table, columnsKeyed(table.columns, condition_keys));
    columns = usual >= 0 ? std::vector{usual} : factorColumns(table);
    const auto is_blank = [&](int c) { return std::ranges::all_of(table.rows, [&](const auto& row) { return row[c].empty(); }); };
    if (!table.slopes.empty() || table.ratios) std::erase_if(columns, is_blank);
    else if (columns.empty())
      throw Error(Fault::IncompatibleData,
                  "{} has no column 'condition'. Add one, or name the column that holds the groups with -condition: {}.", table.source,
                  quoteList(table.columns, 40));
    return columns;
  }

  DesignTable withStandardRows(DesignTable table, const std::string& sample, const std::string& standard, const std::string& reference)
  {
    const DesignEntries design = interpretDesign(table);
    if (std::ranges::any_of(design.entries, [](const DesignEntry& entry) { return !entry.channel.empty(); })) return table;
    const std::vector<int> conditions = findConditionColumns(table, {});
    const std::string header = design.sample_may_name_column || design.sdrf ? "channel" : "label";
    if (columnsKeyed(table.columns, {header}).empty()) table.columns.push_back(header);
    const int channel = columnsKeyed(table.columns, {header}).front();
    for (int row = 0; row < length(design.entries); ++row)
    {
      table.rows[row].resize(table.columns.size());
      table.rows[row][channel] = sample;
      std::vector<std::string> twin = table.rows[row];
      twin[channel] = standard;
      for (const int column : conditions) twin[column] = reference;
      table.rows.push_back(std::move(twin));
      if (!table.lines.empty()) table.lines.push_back(table.lines[row]);
    }
    return table;
  }
}
