#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/prepare/Grouping.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    using Members = std::vector<int>;
    constexpr int shared = -1;
    constexpr int not_inferred = -2;

    /// Groups in any order, and for each accession list its group, `shared` or `not_inferred`.
    struct Assignment
    {
      std::vector<ProteinGroup> groups;
      std::vector<int> of_list;
    };

    ProteinGroup nameGroup(Members members, const Catalog& catalog)
    {
      std::ranges::sort(members, {}, [&](int member) { return catalog.accessions[member]; });
      return {catalog.joinAccessions(members), members};
    }

    /// For each accession list, the number of distinct peptides that have it.
    std::vector<int> countPeptides(const Measurements& measurements)
    {
      std::vector<std::pair<int, int>> pairs;
      std::vector<int> last_list(measurements.catalog.peptides.size(), -1); // most peptides recur in every plex with the same one
      for (const InputBlock& block : measurements.blocks)
        for (const Feature& feature : block.features)
          if (std::exchange(last_list[feature.peptide], feature.parents) != feature.parents)
            pairs.emplace_back(feature.parents, feature.peptide);
      std::ranges::sort(pairs);
      pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
      std::vector<int> counts(measurements.catalog.parents.size());
      for (const auto& pair : pairs) ++counts[pair.first];
      return counts;
    }

    /// The peptides that stand under several accession lists, each with its lists.
    std::map<int, std::set<int>> findDisputedPeptides(const Measurements& measurements)
    {
      std::map<int, std::set<int>> disputed;
      if (!measurements.named_by_sequence || measurements.kind.holdsProteins()) return disputed;
      std::vector<int> first(measurements.catalog.peptides.size(), -1);
      for (const InputBlock& block : measurements.blocks)
        for (const Feature& feature : block.features)
        {
          int& list = first[feature.peptide];
          if (list < 0) list = feature.parents;
          if (list != feature.parents) disputed[feature.peptide].insert({list, feature.parents});
        }
      return disputed;
    }

    /// Long tables list a shared peptide once per protein. Gives it all its parents, and keeps one copy of its values.
    void uniteParents(Measurements& measurements, const std::map<int, std::set<int>>& disputed, RunLog& log)
    {
      Catalog& catalog = measurements.catalog;
      std::map<int, int> united;
      for (const auto& [peptide, lists] : disputed)
      {
        std::set<int> members;
        for (const int list : lists) members.insert(catalog.parents[list].begin(), catalog.parents[list].end());
        united[peptide] = catalog.addParents(nameGroup({members.begin(), members.end()}, catalog).name);
      }
      std::int64_t copies = 0;
      for (InputBlock& block : measurements.blocks)
      {
        std::map<std::vector<double>, int> first_list;
        copies += block.removeRows([&](int row) {
          const Feature& feature = block.features[row];
          if (!united.contains(feature.peptide)) return false;
          std::vector<double> content{static_cast<double>(feature.peptide), static_cast<double>(feature.charge),
                                      static_cast<double>(feature.fragment)};
          for (const InputColumn& column : block.columns) content.push_back(isMissing(column.at(row)) ? 0 : column.at(row));
          return first_list.try_emplace(content, feature.parents).first->second != feature.parents;
        });
        for (Feature& feature : block.features)
          if (const auto list = united.find(feature.peptide); list != united.end()) feature.parents = list->second;
      }
      log.removed(copies, "features", "copies of a shared peptide, listed under each of its proteins");
    }

    Assignment groupAsListed(const Catalog& catalog, const std::vector<int>& peptides, bool sort_names)
    {
      Assignment assignment{{}, std::vector<int>(peptides.size(), shared)};
      NameTable names;
      for (int list = 0; list < length(peptides); ++list)
      {
        if (peptides[list] == 0) continue;
        ProteinGroup group = sort_names ? nameGroup(catalog.parents[list], catalog)
                                        : ProteinGroup{std::string(catalog.parent_texts[list]), catalog.parents[list]};
        assignment.of_list[list] = names.intern(group.name);
        if (names.size() > length(assignment.groups)) assignment.groups.push_back(std::move(group));
      }
      return assignment;
    }

    /// The sets of proteins with the same peptides, without those whose peptides all belong to another.
    std::vector<Members> inferGroups(const Catalog& catalog, const std::vector<int>& peptides)
    {
      std::vector<std::vector<int>> lists_of(catalog.accessions.size());
      for (int list = 0; list < length(peptides); ++list)
        for (const int protein : catalog.parents[list])
          if (peptides[list] > 0) lists_of[protein].push_back(list);
      std::map<std::vector<int>, Members> alike;
      for (int protein = 0; protein < length(lists_of); ++protein)
        if (!lists_of[protein].empty()) alike[lists_of[protein]].push_back(protein);
      std::vector<Members> groups;
      for (const auto& [lists, members] : alike)
      {
        const std::vector<int>& own = lists;
        const int shortest = *std::ranges::min_element(own, {}, [&](int list) { return catalog.parents[list].size(); });
        const auto absorbs = [&](int other) { return lists_of[other].size() > own.size() && std::ranges::includes(lists_of[other], own); };
        if (std::ranges::none_of(catalog.parents[shortest], absorbs)) groups.push_back(members);
      }
      return groups;
    }

    /// Gives each list to the one group that its proteins are in; with `razor`, to the one with most peptides among several.
    Assignment assignToGroups(const Catalog& catalog, const std::vector<int>& peptides, const std::vector<Members>& groups, bool razor)
    {
      std::vector<int> group_of(catalog.accessions.size(), -1);
      for (int g = 0; g < length(groups); ++g)
        for (const int protein : groups[g]) group_of[protein] = g;
      Assignment assignment{std::vector<ProteinGroup>(groups.size()), std::vector<int>(peptides.size(), not_inferred)};
      std::vector<std::set<int>> touched(peptides.size());
      std::vector<int> sizes(groups.size());
      for (int list = 0; list < length(peptides); ++list)
      {
        for (const int protein : catalog.parents[list])
          if (peptides[list] > 0 && group_of[protein] >= 0) touched[list].insert(group_of[protein]);
        for (const int g : touched[list]) sizes[g] += peptides[list];
      }
      for (int g = 0; g < length(groups); ++g)
        if (sizes[g] > 0) assignment.groups[g] = nameGroup(groups[g], catalog);
      const auto rank = [&](int g) { return std::pair(-sizes[g], std::string_view(assignment.groups[g].name)); };
      for (int list = 0; list < length(peptides); ++list)
        if (!touched[list].empty())
          assignment.of_list[list] = razor || touched[list].size() == 1 ? *std::ranges::min_element(touched[list], {}, rank) : shared;
      return assignment;
    }

    /// Puts the named groups into the catalog in byte order, and renumbers the assignment.
    void storeGroups(Assignment& assignment, Catalog& catalog)
    {
      std::vector<int> order = indicesWhere(length(assignment.groups), [&](int g) { return !assignment.groups[g].name.empty(); });
      std::ranges::sort(order, {}, [&](int g) { return std::string_view(assignment.groups[g].name); });
      std::vector<int> position(assignment.groups.size());
      catalog.groups.clear();
      for (const int g : order)
      {
        position[g] = length(catalog.groups);
        catalog.groups.push_back(std::move(assignment.groups[g]));
        catalog.groups.back().issue = Issue::SharedOnly; // until a feature is found for it
      }
      for (int& group : assignment.of_list)
        if (group >= 0) group = position[group];
    }

    std::string_view describe(Grouping grouping)
    {
      switch (grouping)
      {
      case Grouping::Listed: return "as the input lists them (-grouping listed)";
      case Grouping::Razor: return "in which shared peptides go to the group with most peptides (-grouping razor)";
      case Grouping::Stated: return "from the input's own protein inference, without shared peptides";
      default: return "without the peptides that several share (-grouping unique)";
      }
    }

    std::string describeForMethods(Grouping grouping)
    {
      switch (grouping)
      {
      case Grouping::Listed: return "Peptides were assigned to the protein groups that the input listed for them.";
      case Grouping::Razor:
        return "Proteins with the same peptides were grouped, and each shared peptide was given to the group with most peptides.";
      case Grouping::Stated: return "The protein groups were those of the input, and peptides shared between them were left out.";
      default: return "Proteins with the same peptides were grouped, and peptides shared between groups were left out.";
      }
    }
  }

  void groupProteins(Measurements& measurements, Grouping grouping, RunLog& log)
  {
    if (measurements.kind.holdsProteins() && (grouping == Grouping::Unique || grouping == Grouping::Razor))
      throw Error(Fault::BadOption, "-grouping needs peptides, and {} holds proteins. Leave the option out.", measurements.source);
    if (grouping == Grouping::Auto) grouping = measurements.usual_grouping;
    Catalog& catalog = measurements.catalog;
    const std::map<int, std::set<int>> disputed = findDisputedPeptides(measurements);
    if (grouping != Grouping::Listed && !disputed.empty()) uniteParents(measurements, disputed, log);
    const std::vector<int> peptides = countPeptides(measurements);
    Assignment assignment =
        grouping == Grouping::Listed || grouping == Grouping::Parents
            ? groupAsListed(catalog, peptides, grouping == Grouping::Parents)
            : assignToGroups(catalog, peptides, grouping == Grouping::Stated ? measurements.stated_groups : inferGroups(catalog, peptides),
                             grouping == Grouping::Razor);
    storeGroups(assignment, catalog);
    for (InputBlock& block : measurements.blocks)
      for (Feature& feature : block.features)
      {
        feature.group = grouping == Grouping::Listed && disputed.contains(feature.peptide) ? shared : assignment.of_list[feature.parents];
        if (feature.group < 0) continue;
        catalog.groups[feature.group].issue = Issue::None;
        if (measurements.kind.holdsProteins()) catalog.groups[feature.group].count = measurements.protein_counts[feature.peptide];
      }
    if (grouping != Grouping::Parents) log.info("Grouping: there are {} protein groups, {}.", catalog.groups.size(), describe(grouping));
    if (grouping != Grouping::Parents && !measurements.kind.holdsProteins()) measurements.preparation.add(describeForMethods(grouping));
    const auto remove = [&](int mark) {
      return measurements.removeFeatures([=](const Feature& feature) { return feature.group == mark; });
    };
    log.removed(remove(shared), "features", "shared between protein groups (see -grouping)");
    log.removed(remove(not_inferred), "features", "the input's protein inference kept none of their proteins (see -grouping)");
  }
}
