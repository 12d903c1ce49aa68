#include <diffquant/base/Text.h>
#include <diffquant/model/Accessions.h>
#include <diffquant/testing/ProteinMatching.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    class GroupIndex
    {
    public:
      GroupIndex(std::span<const std::string> groups, bool join_isoforms) : join_isoforms_(join_isoforms)
      {
        for (int g = 0; g < length(groups); ++g)
        {
          const std::set<std::string> members = keysOf_(groups[g]);
          sizes_.push_back(length(members));
          for (const std::string& member : members) groups_of_[member].push_back(g);
        }
      }

      [[nodiscard]] int match(std::string_view accessions) const
      {
        const std::set<std::string> wanted = keysOf_(accessions);
        std::map<int, int> hits;
        for (const std::string& accession : wanted)
          if (const auto found = groups_of_.find(accession); found != groups_of_.end())
            for (const int g : found->second) ++hits[g];
        if (hits.size() < 2) return hits.empty() ? no_protein : hits.begin()->first;
        std::multimap<int, int> complete; // by size
        for (const auto& [g, count] : hits)
          if (count == length(wanted)) complete.emplace(sizes_[g], g);
        return !complete.empty() && complete.count(complete.begin()->first) == 1 ? complete.begin()->second : several_proteins;
      }

    private:
      [[nodiscard]] std::set<std::string> keysOf_(std::string_view accessions) const
      {
        std::set<std::string> keys;
        for (const std::string& name : split(accessions, ';'))
          keys.emplace(join_isoforms_ ? withoutIsoform(bareAccession(name)) : bareAccession(name));
        return keys;
      }

      bool join_isoforms_;
      std::vector<int> sizes_;
      std::map<std::string, std::vector<int>> groups_of_;
    };
  }

  std::vector<int> matchProteins(std::span<const ResultProtein> rows, std::span<const std::string> groups)
  {
    const GroupIndex exact(groups, false);
    const GroupIndex loose(groups, true);
    std::vector<int> matches;
    matches.reserve(rows.size());
    for (const ResultProtein& row : rows)
    {
      const int match = exact.match(row.accessions);
      matches.push_back(match == no_protein ? loose.match(row.accessions) : match);
    }
    return matches;
  }
}
