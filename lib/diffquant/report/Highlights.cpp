#include <diffquant/base/Text.h>
#include <diffquant/report/Highlights.h>
#include <diffquant/sets/Membership.h>

#include <algorithm>
#include <set>

namespace DiffQuant::Report
{
  namespace
  {
    std::vector<std::vector<int>> rowsOfNames(const Results& results, std::span<const std::string> names)
    {
      if (names.empty()) return {};
      ProteinSets sets;
      for (const std::string& name : names) sets.sets.push_back({.members = {sets.names.intern(name)}});
      const Membership membership(sets, results, indices(length(results.proteins)));
      std::vector<std::vector<int>> rows;
      rows.reserve(names.size());
      for (const ProteinSet& set : sets.sets) rows.push_back(membership.membersOf(set).places);
      return rows;
    }
  }

  std::vector<int> findHighlights(const Results& results, std::span<const std::string> names)
  {
    std::vector<int> found;
    std::set<int> seen;
    for (const std::vector<int>& rows : rowsOfNames(results, names))
      for (const int row : rows)
        if (seen.insert(row).second) found.push_back(row);
    return found;
  }

  void warnOfUnknownHighlights(const Results& results, std::span<const std::string> names, RunLog& log)
  {
    const std::vector<std::vector<int>> rows = rowsOfNames(results, names);
    const std::vector<std::string> unknown = pick(names, indicesWhere(length(names), [&](int i) { return rows[i].empty(); }));
    const bool genes = std::ranges::any_of(results.proteins, [](const ResultProtein& row) { return !row.gene.empty(); });
    if (!unknown.empty())
      log.warn("-highlight names {}, which the results do not have. Give genes or accessions as the input spells them, with spaces "
               "between.{}",
               quoteList(unknown), genes ? "" : " If it has accessions only, -in_fasta adds the genes.");
  }
}
