#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/prepare/Filters.h>
#include <diffquant/prepare/Fractions.h>
#include <diffquant/prepare/Multiplets.h>
#include <diffquant/prepare/Parents.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// Where the proteins go by other names, such as genes, the marks are on the accessions behind them.
    RemovalTally removeByAccessions(Measurements& measurements, const std::vector<bool>& excluded)
    {
      const Catalog& catalog = measurements.catalog;
      return measurements.removeFeatures([&](const Feature& feature) {
        return feature.accessions >= 0 && std::ranges::all_of(catalog.parents[feature.accessions], [&](int id) { return excluded[id]; });
      });
    }

    std::string describeExclusion(const std::string& pattern)
    {
      if (pattern == default_exclusion) return "Proteins whose accessions marked them as decoys or contaminants were removed.";
      return fmt::format("Proteins whose accessions matched the regular expression '{}' were removed.", pattern);
    }

    void announceExcluded(const RemovalTally& removed, RunLog& log)
    {
      std::vector<std::string> names;
      for (const auto& [protein, count] : removed) names.push_back(protein.substr(0, 100));
      log.removed(removed, "features", "decoys, contaminants or other accessions matched by -exclude");
      if (!names.empty()) log.info("They are those of {}; -out_removed lists all of them.", quoteList(names));
    }
  }

  void dropUnusable(Measurements& measurements, const Design& design, const PrepareOptions& options, RunLog& log)
  {
    chooseMultiplets(measurements, design, log);
    gatherSamples(measurements, design);
    log.removed(measurements.removeValueless(), "features", "no intensity in any sample of the design");
    const std::vector<bool> excluded = findExcluded(measurements.catalog.accessions, options.exclude);
    RemovalTally removed = removeByAccessions(measurements, excluded);
    chooseParents(measurements, options.needsAllParents(), log);
    for (const auto& [protein, count] : measurements.strikeAccessions(excluded)) removed[protein] += count;
    announceExcluded(removed, log);
    if (!removed.empty()) measurements.preparation.add(describeExclusion(options.exclude));
  }

  void requireFeatures(Measurements& measurements, int least, RunLog& log)
  {
    if (least <= 1) return;
    if (measurements.kind.holdsProteins() && countPresent(measurements.protein_counts) == 0)
      throw Error(Fault::BadOption, "-min_features needs counts of peptides, and {} has none. Leave it out.", measurements.source);
    std::vector<ProteinGroup>& groups = measurements.catalog.groups;
    std::vector<std::vector<Feature>> features(groups.size());
    for (const InputBlock& block : measurements.blocks)
      for (const Feature& feature : block.features) features[feature.group].push_back(feature);
    std::vector<double> counts(groups.size());
    for (int g = 0; g < length(groups); ++g)
    {
      counts[g] = measurements.kind.holdsProteins() ? groups[g].count : countIons(std::move(features[g]));
      if (counts[g] < least && groups[g].issue == Issue::None) groups[g].issue = Issue::TooFewValues;
    }
    const char* owner = measurements.kind.level == RowLevel::Site ? "site" : "protein";
    log.removed(measurements.removeFeatures([&](const Feature& feature) { return counts[feature.group] < least; }), "features",
                fmt::format("their {} has fewer than {} (-min_features)", owner, least));
    measurements.preparation.add(fmt::format("Each {} needed at least {} {}.", owner, least,
                                             measurements.kind.holdsProteins() ? "peptides or spectra" : "distinct peptide ions"));
  }
}
