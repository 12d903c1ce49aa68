#include <diffquant/base/Text.h>
#include <diffquant/io/consensus/ConsensusCollector.h>
#include <diffquant/io/text/Encoding.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    using Columns = std::vector<ConsensusColumn>;

    /// Old files leave the labels empty. Then every file has the same two or three columns.
    int countBlankChannels(const Columns& columns)
    {
      std::map<std::string_view, int> counts;
      for (const ConsensusColumn& column : columns)
      {
        if (column.file.empty() || !column.label.empty()) return 1;
        ++counts[column.file];
      }
      const int first = counts.empty() ? 1 : counts.begin()->second;
      return first <= 3 && std::ranges::all_of(counts, [&](const auto& file) { return file.second == first; }) ? first : 1;
    }

    /// The most that one file has.
    int countChannels(const Columns& columns)
    {
      std::map<std::string_view, std::set<std::string_view>> labels;
      int most = countBlankChannels(columns);
      for (const ConsensusColumn& column : columns)
      {
        labels[column.file].insert(column.label);
        most = std::max(most, length(labels[column.file]));
      }
      return most;
    }

    std::vector<std::string> describeChannels(const Columns& columns)
    {
      std::set<std::string> texts;
      for (const ConsensusColumn& column : columns) texts.insert({column.label, column.channel_name});
      return {texts.begin(), texts.end()};
    }
  }

  PeptideMatch bestMatch(std::vector<PeptideMatch>& matches, bool higher_is_better)
  {
    return std::move(
        *std::ranges::min_element(matches, {}, [=](const PeptideMatch& match) { return higher_is_better ? -match.score : match.score; }));
  }

  void stateGroups(Measurements& measurements, const IdentificationRun& inference)
  {
    measurements.usual_grouping = Grouping::Stated;
    measurements.stated_groups = inference.groups;
    std::vector<bool> grouped(measurements.catalog.accessions.size());
    for (const std::vector<int>& group : inference.groups)
      for (const int accession : group) grouped[accession] = true;
    for (const int accession : inference.accessions)
      if (!grouped[accession])
      {
        measurements.stated_groups.push_back({accession});
        grouped[accession] = true;
      }
  }

  ConsensusCollector::ConsensusCollector(const std::string& source)
  {
    builder_.data.source = source;
    builder_.data.format = "consensusXML";
  }

  int ConsensusCollector::addProtein(std::string_view accession, std::string_view description, bool decoy)
  {
    std::string name(trim(accession));
    std::ranges::replace(name, ';', '_'); // ';' separates accessions
    const int id = builder_.data.catalog.addAccession(name);
    builder_.annotate(id, {}, undoLatin1(std::string(description)));
    if (decoy) builder_.markDecoy(id);
    return id;
  }

  void ConsensusCollector::addRun(IdentificationRun run)
  {
    if (!run.groups.empty()) inferences_.push_back(std::move(run));
  }

  void ConsensusCollector::addColumn_(const ConsensusColumn& each, const std::string& name, int position)
  {
    InputColumn column{
        .name = undoLatin1(name), .fraction = each.fraction, .fraction_group = each.fraction_group, .sample = undoLatin1(each.sample)};
    if (column.name != name) column.aliases.push_back(name);
    if (builder_.data.kind.hasChannels())
    {
      column.channel_number = 1 + (each.channel_id >= 0 ? each.channel_id : position);
      column.channel = !each.channel_name.empty() ? each.channel_name
                       : !each.label.empty()      ? each.label
                                                  : std::to_string(column.channel_number);
    }
    const int block = builder_.blockNamed(builder_.data.kind.isIsobaric() ? name : "");
    places_[each.id] = {block, builder_.addColumn(block, std::move(column))};
  }

  void ConsensusCollector::setColumns(const std::vector<ConsensusColumn>& columns)
  {
    Measurements& data = builder_.data;
    const int channels = countChannels(columns);
    const std::vector<std::string> descriptions = describeChannels(columns);
    if (areMs1Labels(descriptions, channels)) data.kind.labels = LabelKind::Ms1;
    else if (channels > 1) data.kind.labels = LabelKind::Isobaric;
    dimethyl_ = dimethylAmong(descriptions);
    std::map<std::pair<std::string, std::string>, int> repeats; // merged files may repeat a name, or have none
    std::map<std::string, int> positions;
    for (const ConsensusColumn& each : columns)
    {
      const int repeat = data.kind.hasMs1Labels() && each.label.empty() ? 1 : ++repeats[{each.file, each.label}];
      const std::string name = each.file.empty() || repeat > 1 ? fmt::format("{}#{}", each.file, repeat) : each.file;
      addColumn_(each, name, positions[name]++);
    }
  }

  std::string ConsensusCollector::peptideOf_(const PeptideMatch& match) const
  {
    return builder_.data.kind.hasMs1Labels() ? splitLabel(match.sequence, dimethyl_).sequence : match.sequence;
  }

  void ConsensusCollector::addRow(const ConsensusRow& row)
  {
    if (row.best_matches.empty()) return builder_.skip("features", "not identified");
    const PeptideMatch& first = row.best_matches.front();
    const std::string peptide = peptideOf_(first);
    std::vector<int> accessions;
    for (const PeptideMatch& match : row.best_matches)
    {
      if (match.sequence != first.sequence && peptideOf_(match) != peptide)
        return builder_.skip("features", "identified as different peptides (OpenMS's IDConflictResolver picks one)");
      accessions.insert(accessions.end(), match.accessions.begin(), match.accessions.end());
    }
    if (std::ranges::all_of(row.best_matches, &PeptideMatch::decoy)) return builder_.skip("features", "decoys");
    if (accessions.empty()) return builder_.skip("features", "no protein (OpenMS's PeptideIndexer adds them)");
    if (row.intensities.empty()) return builder_.skip("features", "no intensity");

    Catalog& catalog = builder_.data.catalog;
    std::ranges::sort(accessions, {}, [&](int id) { return catalog.accessions[id]; });
    accessions.erase(std::unique(accessions.begin(), accessions.end()), accessions.end());
    const Feature feature{catalog.peptides.intern(peptide), first.charge != 0 ? first.charge : row.charge,
                          catalog.addParents(catalog.joinAccessions(accessions))};
    // Each spectrum or multiplet is a row of its own; the features of one label-free peptide ion, in several fractions say, share one.
    std::map<int, int> rows;
    for (const auto& [id, intensity] : row.intensities)
    {
      const ColumnRef place = places_.at(id);
      const auto [at, fresh] = rows.try_emplace(place.block);
      if (fresh)
        at->second = builder_.data.kind.hasChannels() ? builder_.addRow(place.block, feature) : builder_.findRow(place.block, feature);
      builder_.put(place.block, at->second, place.column, intensity);
    }
  }

  Measurements ConsensusCollector::finish(RunLog& log)
  {
    // Several inferences are each for one run, and need not agree.
    if (inferences_.size() == 1) stateGroups(builder_.data, inferences_.front());
    return builder_.finish(log);
  }
}
