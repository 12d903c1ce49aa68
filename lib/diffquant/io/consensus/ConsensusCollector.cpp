#include <diffquant/base/Text.h>
#include <diffquant/io/consensus/ConsensusCollector.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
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
    builder_.annotate(id, {}, description);
    if (decoy) builder_.markDecoy(id);
    return id;
  }

  void ConsensusCollector::addRun(IdentificationRun run)
  {
    if (!run.groups.empty()) inferences_.push_back(std::move(run));
  }

  void ConsensusCollector::setColumns(const std::vector<ConsensusColumn>& columns)
  {
    std::map<std::string, std::set<std::string>> labels;
    for (const ConsensusColumn& column : columns) labels[column.file].insert(column.label);
    builder_.data.isobaric = std::ranges::any_of(labels, [](const auto& file) { return file.second.size() > 1; });
    std::map<std::pair<std::string, std::string>, int> repeats; // merged files may repeat a name, or have none
    for (const ConsensusColumn& each : columns)
    {
      const int repeat = ++repeats[{each.file, each.label}];
      InputColumn column{each.file.empty() || repeat > 1 ? fmt::format("{}#{}", each.file, repeat) : each.file};
      const int block = builder_.blockNamed(builder_.data.isobaric ? column.name : "");
      if (builder_.data.isobaric)
      {
        column.channel_number = 1 + (each.channel_id >= 0 ? each.channel_id : length(builder_.data.blocks[block].columns));
        column.channel = !each.channel_name.empty() ? each.channel_name
                         : !each.label.empty()      ? each.label
                                                    : std::to_string(column.channel_number);
      }
      places_[each.id] = {block, builder_.addColumn(block, std::move(column))};
    }
  }

  void ConsensusCollector::addRow(const ConsensusRow& row)
  {
    if (row.best_matches.empty()) return builder_.skip("features", "not identified");
    const PeptideMatch& first = row.best_matches.front();
    std::vector<int> accessions;
    for (const PeptideMatch& match : row.best_matches)
    {
      if (match.sequence != first.sequence)
        return builder_.skip("features", "identified as different peptides (OpenMS's IDConflictResolver picks one)");
      accessions.insert(accessions.end(), match.accessions.begin(), match.accessions.end());
    }
    if (std::ranges::all_of(row.best_matches, &PeptideMatch::decoy)) return builder_.skip("features", "decoys");
    if (accessions.empty()) return builder_.skip("features", "no protein (OpenMS's PeptideIndexer adds them)");
    if (row.intensities.empty()) return builder_.skip("features", "no intensity");

    Catalog& catalog = builder_.data.catalog;
    std::ranges::sort(accessions, {}, [&](int id) { return catalog.accessions[id]; });
    accessions.erase(std::unique(accessions.begin(), accessions.end()), accessions.end());
    const Feature feature{catalog.peptides.intern(first.sequence), first.charge != 0 ? first.charge : row.charge,
                          catalog.addParents(catalog.joinAccessions(accessions))};
    // Each spectrum is a row of its own; the features of one label-free peptide ion, in several fractions say, share one.
    std::map<int, int> rows;
    for (const auto& [id, intensity] : row.intensities)
    {
      const ColumnRef place = places_.at(id);
      const auto [at, fresh] = rows.try_emplace(place.block);
      if (fresh) at->second = builder_.data.isobaric ? builder_.addRow(place.block, feature) : builder_.findRow(place.block, feature);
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
