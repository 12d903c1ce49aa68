#include <diffquant/prepare/Contaminants.h>
#include <diffquant/prepare/Exclusion.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// By list of accessions.
    std::vector<char> findContaminantLists(const Catalog& catalog)
    {
      const std::vector<bool> tagged = findExcluded(catalog.accessions, contaminant_tags);
      std::vector<char> lists;
      lists.reserve(catalog.parents.size());
      for (const std::vector<int>& members : catalog.parents)
        lists.push_back(!members.empty() && std::ranges::all_of(members, [&](int id) { return tagged[id]; }) ? 1 : 0);
      return lists;
    }
  }

  Contamination::Contamination(const Measurements& measurements)
  {
    const std::vector<char> lists = findContaminantLists(measurements.catalog);
    for (const InputBlock& block : measurements.blocks)
    {
      std::vector<char> is_contaminant;
      is_contaminant.reserve(block.features.size());
      for (const Feature& feature : block.features)
        is_contaminant.push_back(lists[feature.accessions >= 0 ? feature.accessions : feature.parents]);
      std::vector<Sums>& sums = sums_.emplace_back(block.columns.size());
      parallelFor(length(sums), [&](int c) {
        Sums own{block.columns[c].contaminants};
        block.columns[c].forEachValue([&](int row, double value) { (is_contaminant[row] != 0 ? own.contaminants : own.others) += value; });
        sums[c] = own;
      });
    }
  }

  double Contamination::shareOf(const Sample& sample) const
  {
    if (sums_.empty()) return missing;
    Sums total;
    for (const ColumnRef& source : sample.sources)
    {
      total.contaminants += sums_[source.block][source.column].contaminants;
      total.others += sums_[source.block][source.column].others;
    }
    return total.contaminants / (total.contaminants + total.others);
  }
}
