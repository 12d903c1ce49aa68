#include <diffquant/base/Error.h>
#include <diffquant/model/Accessions.h>
#include <diffquant/model/ModifiedPeptide.h>
#include <diffquant/prepare/LocateSites.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    constexpr int not_found = -1;
    constexpr int found_twice = -2;

    std::vector<ModifiedPeptide> readPeptides(const Catalog& catalog, const Modification& modification)
    {
      std::vector<ModifiedPeptide> peptides;
      peptides.reserve(catalog.peptides.size());
      for (int id = 0; id < catalog.peptides.size(); ++id) peptides.push_back(readModifiedPeptide(catalog.peptides[id], modification));
      return peptides;
    }

    /// From 0, or one of the two marks above.
    int findOnce(std::string_view peptide, std::string_view protein)
    {
      const std::size_t first = protein.find(peptide);
      if (first == std::string_view::npos) return not_found;
      return protein.find(peptide, first + 1) == std::string_view::npos ? static_cast<int>(first) : found_twice;
    }

    /// Leucine and isoleucine have one mass, so a search may give either.
    int findPeptide(std::string peptide, const std::string& protein)
    {
      if (const int start = findOnce(peptide, protein); start != not_found) return start;
      std::string alike = protein;
      std::ranges::replace(alike, 'I', 'L');
      std::ranges::replace(peptide, 'I', 'L');
      return findOnce(peptide, alike);
    }

    /// A number of Catalog::sites, or one of the marks.
    int placePeptide(const ModifiedPeptide& peptide, const std::set<int>& proteins, std::span<const std::string> sequences,
                     Catalog& catalog)
    {
      std::vector<ProteinSite> sites;
      for (const int protein : proteins)
      {
        const int start = findPeptide(peptide.residues, sequences[protein]);
        if (start == found_twice) return found_twice;
        if (start == not_found) continue;
        std::string& positions = sites.emplace_back(ProteinSite{std::string(catalog.accessions[protein])}).positions;
        for (const int position : peptide.positions)
          positions += fmt::format("{}{}{}", positions.empty() ? "" : "_", sequences[protein][start + position], start + position + 1);
      }
      std::ranges::sort(sites, {}, &ProteinSite::accession);
      return sites.empty() ? not_found : catalog.sites.intern(joinSites(sites));
    }

    /// By peptide: every protein that any of its features names, so that each tool can choose among them.
    std::map<int, std::set<int>> listProteins(const Measurements& measurements)
    {
      std::set<std::pair<int, int>> lists;
      for (const InputBlock& block : measurements.blocks)
        for (const Feature& feature : block.features)
          lists.insert(
              {{feature.peptide, feature.parents}, {feature.peptide, feature.all_parents < 0 ? feature.parents : feature.all_parents}});
      std::map<int, std::set<int>> proteins;
      for (const auto& [peptide, list] : lists)
        proteins[peptide].insert(measurements.catalog.parents[list].begin(), measurements.catalog.parents[list].end());
      return proteins;
    }

    void requireModified(const Measurements& measurements, std::span<const ModifiedPeptide> peptides, const Modification& modification)
    {
      const auto small = std::ranges::count_if(peptides, &ModifiedPeptide::small_letters);
      if (10 * small > length(peptides))
        throw Error(Fault::IncompatibleData,
                    "The peptides of {} mark their modified residues by small letters, which do not tell one modification from another. "
                    "Give a table that names them, such as Proteome Discoverer's with the column 'Modifications'.",
                    measurements.source);
      if (std::ranges::none_of(peptides, &ModifiedPeptide::isModified))
        throw Error(Fault::IncompatibleData,
                    "No peptide of {} carries {}; they are written like '{}'. Give modified sequences, and name their -modification.",
                    measurements.source, modification.name(), measurements.catalog.peptides[0].substr(0, 100));
    }

    void removeUnplaced(Measurements& measurements, RunLog& log)
    {
      const auto remove = [&](int mark) { return measurements.removeFeatures([=](const Feature& each) { return each.site == mark; }); };
      log.removed(remove(found_twice), "features", "the peptide occurs more than once in a protein, so its site has no single position");
      const std::int64_t before = measurements.featureCount();
      const RemovalTally lost = remove(not_found);
      log.removed(lost, "features", "-in_fasta has the peptide in none of its proteins");
      const std::int64_t left = measurements.featureCount();
      if (left == 0)
        throw Error(Fault::IncompatibleData, "No site of {} could be placed.{} Give -in_fasta the database of the search.",
                    measurements.source, log.describeRemovals());
      if (10 * (before - left) > before)
        log.warn(
            "{} of {} modified features are not in the sequences of their proteins, such as those of '{}'. Give -in_fasta the database "
            "of the search: in another, the positions may be wrong too.",
            before - left, before, lost.begin()->first.substr(0, 100));
    }
  }

  bool locateSites(Measurements& measurements, std::span<const std::string> sequences, const Modification& modification,
                   double least_probability, RunLog& log)
  {
    const std::vector<ModifiedPeptide> peptides = readPeptides(measurements.catalog, modification);
    requireModified(measurements, peptides, modification);
    const auto remove = [&](const auto& unwanted, const std::string& reason) {
      log.removed(measurements.removeFeatures([&](const Feature& each) { return unwanted(peptides[each.peptide]); }), "features", reason);
    };
    remove([](const ModifiedPeptide& each) { return !each.isModified(); },
           fmt::format("no {} on a residue (-modification)", modification.name()));
    remove([](const ModifiedPeptide& each) { return each.unplaced; }, "the input does not say which residue is modified");
    remove([=](const ModifiedPeptide& each) { return each.probability < least_probability; },
           "their localisation probability is below -min_localization");

    std::vector<int> site_of(peptides.size());
    for (const auto& [peptide, proteins] : listProteins(measurements))
      site_of[peptide] = placePeptide(peptides[peptide], proteins, sequences, measurements.catalog);
    for (InputBlock& block : measurements.blocks)
      for (Feature& feature : block.features) feature.site = site_of[feature.peptide];
    removeUnplaced(measurements, log);

    std::int64_t several = 0;
    for (const InputBlock& block : measurements.blocks)
      several += std::ranges::count_if(block.features, [&](const Feature& each) { return peptides[each.peptide].positions.size() > 1; });
    log.info("Placed the sites of {} features; {} of them carry several, which make a row together.", measurements.featureCount(), several);
    return std::ranges::any_of(peptides, [](const ModifiedPeptide& each) { return !isMissing(each.probability); });
  }

  void removeModified(Measurements& measurements, const Modification& modification, RunLog& log)
  {
    if (measurements.kind.holdsProteins()) return;
    const std::vector<ModifiedPeptide> peptides = readPeptides(measurements.catalog, modification);
    log.removed(measurements.removeFeatures([&](const Feature& each) { return peptides[each.peptide].isModified(); }), "features",
                fmt::format("they carry {}, and so measure a site and not the protein", modification.name()));
  }
}
