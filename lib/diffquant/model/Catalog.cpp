#include <diffquant/base/Text.h>
#include <diffquant/model/Catalog.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  int countIons(std::vector<Feature> features)
  {
    const auto ion = [](const Feature& feature) { return std::pair(feature.peptide, feature.charge); };
    std::ranges::sort(features, {}, ion);
    const auto same_ion = [&](const Feature& a, const Feature& b) { return ion(a) == ion(b); };
    return static_cast<int>(std::unique(features.begin(), features.end(), same_ion) - features.begin());
  }

  int Catalog::addAccession(std::string_view accession)
  {
    const int id = accessions.intern(accession);
    annotations.resize(accessions.size());
    return id;
  }

  int Catalog::addParents(std::string_view list)
  {
    const int id = parent_texts.intern(list);
    if (id < length(parents)) return id;
    std::vector<int>& members = parents.emplace_back();
    std::set<int> seen;
    for (const std::string& accession : split(list, ';'))
      if (const int member = addAccession(accession); seen.insert(member).second) members.push_back(member);
    return id;
  }

  std::string Catalog::joinAccessions(std::span<const int> members) const
  {
    std::string text;
    for (const int member : members) text.append(text.empty() ? "" : ";").append(accessions[member]);
    return text;
  }

  ProteinAnnotation Catalog::annotate(std::span<const int> members) const
  {
    std::vector<std::string> genes;
    std::vector<std::string> descriptions;
    for (const int member : members)
    {
      for (const std::string& gene : split(annotations[member].gene, ';')) findOrAdd(genes, gene);
      if (!annotations[member].description.empty()) findOrAdd(descriptions, annotations[member].description);
    }
    return {join(genes, ";"), join(descriptions, ";")};
  }
}
