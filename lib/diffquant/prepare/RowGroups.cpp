#include <diffquant/base/Error.h>
#include <diffquant/model/Accessions.h>
#include <diffquant/prepare/Grouping.h>
#include <diffquant/prepare/RowGroups.h>

#include <algorithm>
#include <map>

namespace DiffQuant
{
  namespace
  {
    void settleLevelOfSharedModel(Measurements& measurements, RunLog& log)
    {
      if (measurements.kind.level == RowLevel::Protein) return;
      log.warn("This tool divides peptides among the proteins that share them, and so tests proteins only, although {} holds results of "
               "peptides. Give -level protein if that is meant.",
               measurements.source);
      measurements.kind.level = RowLevel::Protein;
    }

    /// The feature's site in the proteins of its group; without a name if none of these has a position.
    ProteinGroup siteOf(const Feature& feature, const Catalog& catalog)
    {
      const std::vector<int>& proteins = catalog.groups[feature.group].members;
      std::vector<ProteinSite> sites = splitSites(catalog.sites[feature.site]);
      std::erase_if(sites,
                    [&](const ProteinSite& site) { return std::ranges::count(proteins, catalog.accessions.find(site.accession)) == 0; });
      std::ranges::sort(sites, {}, &ProteinSite::accession);
      ProteinGroup group{nameOfSites(sites)};
      for (const ProteinSite& site : sites) group.members.push_back(catalog.accessions.find(site.accession));
      return group;
    }

    /// Replaces the groups by those that `row_of` gives, which depends on a feature's group and `key` alone. A feature whose row has
    /// no name is left without a group.
    void regroup(Measurements& measurements, int Feature::*key, const std::function<ProteinGroup(const Feature&)>& row_of)
    {
      std::map<std::pair<int, int>, ProteinGroup> rows;
      for (const InputBlock& block : measurements.blocks)
        for (const Feature& feature : block.features)
          if (const auto [row, fresh] = rows.try_emplace({feature.group, feature.*key}); fresh) row->second = row_of(feature);
      std::vector<ProteinGroup>& groups = measurements.catalog.groups;
      groups.clear();
      for (const auto& [place, row] : rows)
        if (!row.name.empty()) groups.push_back(row);
      std::ranges::stable_sort(groups, {}, &ProteinGroup::name);
      groups.erase(std::unique(groups.begin(), groups.end(), [](const auto& a, const auto& b) { return a.name == b.name; }), groups.end());
      for (InputBlock& block : measurements.blocks)
        for (Feature& feature : block.features)
        {
          const std::string& name = rows.at({feature.group, feature.*key}).name;
          feature.group =
              name.empty() ? -1 : static_cast<int>(std::ranges::lower_bound(groups, name, {}, &ProteinGroup::name) - groups.begin());
        }
    }
  }

  void groupFeatures(Measurements& measurements, const PrepareOptions& options, RunLog& log)
  {
    if (options.models_shared_peptides) settleLevelOfSharedModel(measurements, log);
    if (measurements.kind.level == RowLevel::Protein) return groupProteins(measurements, options.grouping, log);
    if (measurements.sites && measurements.sites->from_table && options.grouping != Grouping::Auto)
      throw Error(Fault::BadOption, "-grouping needs peptides, and {} holds sites with their proteins. Leave the option out.",
                  measurements.source);
    groupProteins(measurements, options.grouping == Grouping::Auto ? Grouping::Parents : options.grouping, log); // shared ones stay

    const Catalog& catalog = measurements.catalog;
    if (measurements.kind.holdsProteins()) // our mzTab without peptides: the abundances of earlier rows
      regroup(measurements, &Feature::peptide, [&](const Feature& feature) {
        return ProteinGroup{.name = std::string(catalog.peptides[feature.peptide]),
                            .members = catalog.groups[feature.group].members,
                            .count = measurements.protein_counts[feature.peptide]};
      });
    else if (measurements.kind.level == RowLevel::Site)
      regroup(measurements, &Feature::site, [&](const Feature& feature) { return siteOf(feature, catalog); });
    log.removed(measurements.removeFeatures([](const Feature& feature) { return feature.group < 0; }), "features",
                "-in_fasta has the peptide in none of the proteins of its group");
  }
}
