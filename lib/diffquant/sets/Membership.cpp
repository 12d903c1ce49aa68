#include <diffquant/base/Text.h>
#include <diffquant/model/Accessions.h>
#include <diffquant/sets/Membership.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    /// A site is written TP53_S15, TP53-S15, TP53:S15, TP53;S15 or TP53 S15.
    std::string keyOfName(std::string_view name)
    {
      std::string key = lowerCase(bareAccession(name));
      const std::size_t joint = key.find_last_of("-:; ");
      const bool site = joint != std::string::npos && joint + 2 < key.size() && isWholeNumber(std::string_view(key).substr(joint + 2));
      if (site && !isWholeNumber(std::string_view(key).substr(joint + 1))) key[joint] = '_';
      return key;
    }

    /// "S17_T19" of "P1_S17_T19", and each of its residues.
    std::vector<std::string> residuesOf(std::string_view site, std::span<const std::string> accessions)
    {
      for (const std::string& accession : accessions)
      {
        const std::string start = std::string(bareAccession(accession)) + '_';
        if (!site.starts_with(start)) continue;
        std::vector<std::string> residues = split(site.substr(start.size()), '_');
        residues.emplace_back(site.substr(start.size()));
        return residues;
      }
      return {};
    }

    /// The positions in a protein's first isoform are not those in another, so only its accession loses the isoform's number.
    std::vector<std::string> namesOfSite(const ResultProtein& row)
    {
      std::vector<std::string> names;
      const std::vector<std::string> accessions = split(row.accessions, ';');
      const std::vector<std::string> genes = split(row.gene, ';');
      for (const std::string& site : split(row.name, ';'))
      {
        const std::vector<std::string> residues = residuesOf(site, accessions);
        for (const std::string& residue : residues)
        {
          names.push_back(site.substr(0, site.size() - residues.back().size()) + residue);
          if (genes.size() == 1) names.push_back(genes.front() + '_' + residue);
        }
      }
      return names;
    }

    std::set<std::string> keysOfRow(const ResultProtein& row, RowLevel level)
    {
      std::set<std::string> keys{keyOfName(row.name)};
      for (const std::string& gene : split(row.gene, ';')) keys.insert(keyOfName(gene));
      for (const std::string& accession : split(row.accessions.empty() ? row.name : row.accessions, ';'))
        keys.insert({keyOfName(accession), keyOfName(withoutIsoform(bareAccession(accession)))});
      if (level == RowLevel::Site)
        for (const std::string& site : namesOfSite(row)) keys.insert(keyOfName(site));
      return keys;
    }
  }

  Membership::Membership(const ProteinSets& sets, const Results& results, std::vector<int> rows)
      : sets_(sets), results_(results), rows_(std::move(rows))
  {
    for (int place = 0; place < length(rows_); ++place)
      for (const std::string& key : keysOfRow(results.proteins[rows_[place]], results.level))
      {
        const int id = keys_.intern(key);
        places_.resize(keys_.size());
        places_[id].push_back(place);
      }
    of_name_.reserve(sets.names.size());
    for (int name = 0; name < sets.names.size(); ++name) of_name_.push_back(placesOf_(sets.names[name]));
    std::vector<int> order = indices(sets.names.size());
    std::ranges::sort(order, {}, [&](int name) { return sets.names[name]; });
    ranks_.resize(order.size());
    for (int rank = 0; rank < length(order); ++rank) ranks_[order[rank]] = rank;
  }

  std::span<const int> Membership::placesOf_(std::string_view name) const
  {
    const int id = keys_.find(keyOfName(name));
    return id < 0 ? std::span<const int>() : places_[id];
  }

  Members Membership::membersOf(const ProteinSet& set) const
  {
    std::vector<int> names = set.members;
    std::erase_if(names, [&](int name) { return of_name_[name].empty(); });
    std::ranges::sort(names, {}, [&](int name) { return ranks_[name]; });
    Members members;
    std::vector<bool> taken(rows_.size());
    for (const int name : names)
    {
      for (const int place : of_name_[name])
      {
        if (!taken[place]) members.places.push_back(place);
        taken[place] = true;
      }
      if (length(members.places) == members.ends.back()) continue;
      members.names.push_back(name);
      members.ends.push_back(length(members.places));
    }
    return members;
  }

  void Membership::announce(RunLog& log) const
  {
    std::vector<bool> listed(rows_.size());
    for (const std::span<const int> places : of_name_)
      for (const int place : places) listed[place] = true;
    const auto rows = std::ranges::count(listed, true);
    const int matched = length(indicesWhere(length(of_name_), [&](int name) { return !of_name_[name].empty(); }));
    log.info("Sets: {} of the {} names in {} matched, which covers {} of the study's {} {}s.", matched, of_name_.size(),
             join(sets_.files, ", "), rows, rows_.size(), levelName(results_.level));
    // A small panel, such as plasma, matches few of a genome's names however they are spelt.
    if (10 * matched < length(of_name_) && 4 * rows < length(rows_)) warnOfSpellings_(matched, log);
    warnOfMembersAsDescriptions_(log);
  }

  void Membership::warnOfSpellings_(int matched, RunLog& log) const
  {
    constexpr int examples = 3;
    std::vector<std::string> theirs;
    for (const int name : evenSelection(indicesWhere(length(of_name_), [&](int each) { return of_name_[each].empty(); }), examples))
      theirs.emplace_back(sets_.names[name]);
    std::vector<std::string> ours;
    std::vector<std::string> genes;
    for (const ResultProtein& row : pick(results_.proteins, evenSelection(rows_, examples)))
    {
      ours.push_back(row.name);
      if (!row.gene.empty()) genes.push_back(row.gene);
    }
    log.warn(
        "Only {} of the {} names in the sets match the study. The sets have {}, and the study has {} {}. Give -in_sets for the study's "
        "species, with its kind of names{}.",
        matched, of_name_.size(), quoteList(theirs), quoteList(ours),
        genes.empty() ? "without genes" : "with the genes " + quoteList(genes), genes.empty() ? "; -in_fasta adds genes to the study" : "");
  }

  void Membership::warnOfMembersAsDescriptions_(RunLog& log) const
  {
    const std::vector<ProteinSet>& sets = sets_.sets;
    const std::vector<int> doubtful = indicesWhere(length(sets), [&](int i) {
      return sets[i].description != sets[i].name && !sets[i].description.empty() && !placesOf_(sets[i].description).empty();
    });
    if (4 * doubtful.size() <= sets.size()) return;
    log.warn(
        "The second cell of a set is its description, and no member, but {} sets of -in_sets have a measured name there, such as '{}'. "
        "If these are members, insert a column before them.",
        doubtful.size(), sets[doubtful.front()].description);
  }
}
