#include <diffquant/base/Error.h>
#include <diffquant/io/consensus/ConsensusCollector.h>
#include <diffquant/io/openms/OpenMsReader.h>

#include <OpenMS/KERNEL/ConsensusMap.h>

namespace DiffQuant
{
  namespace
  {
    std::string metaText(const OpenMS::MetaInfoInterface& owner, const char* name)
    {
      return owner.metaValueExists(name) ? std::string(owner.getMetaValue(name).toString()) : "";
    }

    IdentificationRun convertRun(const OpenMS::ProteinIdentification& identification, ConsensusCollector& collector)
    {
      IdentificationRun run;
      for (const auto& hit : identification.getHits())
        run.accessions.push_back(
            collector.addProtein(hit.getAccession(), metaText(hit, "Description"), metaText(hit, "target_decoy") == "decoy"));
      for (const auto& group : identification.getIndistinguishableProteins())
      {
        std::vector<int>& members = run.groups.emplace_back();
        for (const auto& accession : group.accessions) members.push_back(collector.addProtein(accession));
      }
      return run;
    }

    ConsensusRow convertFeature(const OpenMS::ConsensusFeature& feature, ConsensusCollector& collector)
    {
      ConsensusRow row{feature.getCharge(), {}, {}};
      for (const auto& handle : feature) row.intensities.emplace_back(handle.getMapIndex(), handle.getIntensity());
      for (const auto& identification : feature.getPeptideIdentifications())
      {
        std::vector<PeptideMatch> matches;
        for (const auto& hit : identification.getHits())
        {
          matches.push_back({hit.getSequence().toString(), hit.getCharge(), hit.getScore(), metaText(hit, "target_decoy") == "decoy", {}});
          for (const auto& accession : hit.extractProteinAccessionsSet())
            matches.back().accessions.push_back(collector.addProtein(accession));
        }
        if (!matches.empty()) row.best_matches.push_back(bestMatch(matches, identification.isHigherScoreBetter()));
      }
      return row;
    }
  }

  Measurements convertConsensusMap(const OpenMS::ConsensusMap& map, const std::string& source, RunLog& log)
  {
    ConsensusCollector collector(source);
    for (const auto& identification : map.getProteinIdentifications()) collector.addRun(convertRun(identification, collector));
    std::vector<ConsensusColumn> columns;
    for (const auto& [id, header] : map.getColumnHeaders())
    {
      const std::string channel_id = metaText(header, "channel_id");
      columns.push_back({static_cast<std::int64_t>(id), header.filename, header.label, metaText(header, "channel_name"),
                         channel_id.empty() ? -1 : std::stoi(channel_id), metaText(header, "fraction"), metaText(header, "fraction_group"),
                         metaText(header, "sample_name")});
    }
    collector.setColumns(columns);
    for (const auto& feature : map)
    {
      const ConsensusRow row = convertFeature(feature, collector);
      for (const auto& [id, intensity] : row.intensities)
        if (!collector.hasColumn(id))
          throw Error(Fault::FileCorrupt, "{}: a feature refers to map {}, which has no column header.", source, id);
      collector.addRow(row);
    }
    return collector.finish(log);
  }
}
