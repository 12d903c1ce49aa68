#include <diffquant/prepare/Parents.h>

#include <algorithm>
#include <map>

namespace DiffQuant
{
  namespace
  {
    bool saysMore(const Feature& feature)
    {
      return feature.all_parents >= 0 || feature.accessions >= 0 || feature.called_shared;
    }

    int chosenParents(const Feature& feature, bool all_parents)
    {
      return all_parents && feature.all_parents >= 0 ? feature.all_parents : feature.parents;
    }

    /// A label-free ion has one row. It has several so far if the lists that were not chosen differ from run to run.
    void mergeRowsOfOneIon(InputBlock& block, bool all_parents)
    {
      const auto lists = [&](int row) {
        const Feature& feature = block.features[row];
        return std::tie(feature.parents, feature.all_parents, feature.accessions, feature.called_shared);
      };
      std::map<std::array<int, 4>, int> first_rows;
      block.removeRows([&](int row) {
        const Feature& feature = block.features[row];
        const int first =
            first_rows.try_emplace({feature.peptide, feature.charge, feature.fragment, chosenParents(feature, all_parents)}, row)
                .first->second;
        if (lists(first) == lists(row)) return false;
        for (InputColumn& column : block.columns)
          if (!column.rows) column.values[first] = std::fmax(column.values[first], column.values[row]);
        return true;
      });
    }
  }

  void chooseParents(Measurements& measurements, bool all_parents, RunLog& log)
  {
    if (!all_parents)
      log.removed(measurements.removeFeatures(&Feature::called_shared), "features",
                  "the input calls them shared between proteins (-grouping unique or razor can keep them)");
    for (InputBlock& block : measurements.blocks)
    {
      if (std::ranges::none_of(block.features, saysMore)) continue;
      if (!measurements.kind.isIsobaric() && measurements.named_by_sequence) mergeRowsOfOneIon(block, all_parents);
      for (Feature& feature : block.features)
        feature = {.peptide = feature.peptide,
                   .charge = feature.charge,
                   .parents = chosenParents(feature, all_parents),
                   .fragment = feature.fragment,
                   .site = feature.site};
    }
  }
}
