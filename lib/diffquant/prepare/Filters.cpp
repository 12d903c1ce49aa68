#include <diffquant/base/Error.h>
#include <diffquant/prepare/Filters.h>

#include <algorithm>
#include <regex>

namespace DiffQuant
{
  namespace
  {
    std::vector<bool> findExcluded(const Catalog& catalog, const std::string& exclude)
    {
      std::vector<bool> excluded(catalog.accessions.size());
      if (exclude.empty()) return excluded;
      try
      {
        const std::regex pattern(exclude, std::regex::nosubs | std::regex::optimize);
        for (int id = 0; id < catalog.accessions.size(); ++id)
        {
          const std::string_view accession = catalog.accessions[id].substr(0, 1000); // std::regex recurses once per character
          excluded[id] = std::regex_search(accession.begin(), accession.end(), pattern);
        }
      }
      catch (const std::regex_error& error)
      {
        throw Error(Fault::BadOption, "-exclude '{}' is not a regular expression ({}). Put a backslash before brackets meant literally.",
                    exclude, error.what());
      }
      return excluded;
    }

    void blankUnusedColumns(Measurements& measurements, const Design& design)
    {
      std::vector<std::vector<bool>> used;
      for (const InputBlock& block : measurements.blocks) used.emplace_back(block.columns.size());
      for (const Sample& sample : design.samples)
        for (const ColumnRef& source : sample.sources) used[source.block][source.column] = true;
      for (int b = 0; b < length(used); ++b)
        for (int c = 0; c < length(used[b]); ++c)
          if (!used[b][c]) std::ranges::fill(measurements.blocks[b].columns[c].values, missing);
    }
  }

  void dropUnusable(Measurements& measurements, const Design& design, const std::string& exclude, RunLog& log)
  {
    blankUnusedColumns(measurements, design);
    const auto valueless = [](const InputBlock& block, int row) {
      return std::ranges::all_of(block.columns, [row](const InputColumn& column) { return isMissing(column.values[row]); });
    };
    log.removed(measurements.removeRows(valueless), "features", "no intensity in any sample of the design");
    log.removed(measurements.strikeAccessions(findExcluded(measurements.catalog, exclude)), "features",
                "decoys, contaminants or other accessions matched by -exclude");
  }

  void requireFeatures(Measurements& measurements, int least, RunLog& log)
  {
    if (least <= 1) return;
    std::vector<ProteinGroup>& groups = measurements.catalog.groups;
    std::vector<std::vector<Feature>> features(groups.size());
    for (const InputBlock& block : measurements.blocks)
      for (const Feature& feature : block.features) features[feature.group].push_back(feature);
    std::vector<double> counts(groups.size());
    for (int g = 0; g < length(groups); ++g)
    {
      counts[g] = measurements.protein_level ? groups[g].count : countIons(std::move(features[g]));
      if (counts[g] < least && groups[g].issue == Issue::None) groups[g].issue = Issue::TooFewValues;
    }
    log.removed(measurements.removeRows([&](const InputBlock& block, int row) { return counts[block.features[row].group] < least; }),
                "features", fmt::format("their protein has fewer than {} (-min_features)", least));
  }
}
