#include <diffquant/base/Text.h>
#include <diffquant/io/table/ParentRows.h>
#include <diffquant/model/ModifiedPeptide.h>

namespace DiffQuant
{
  bool ParentRows::joinsEarlier(const Feature& feature, const std::vector<double>& values)
  {
    const std::size_t hash = std::hash<std::string_view>{}({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)});
    const auto [first, fresh] =
        first_rows_.try_emplace({std::string(withoutNeighbours(table_.text(column_))), feature.charge, hash}, feature);
    if (fresh) return false;
    for (const int list : {first->second.parents, feature.parents})
      for (const int accession : data_.catalog.parents[list]) parents_[first->second.peptide].emplace(data_.catalog.accessions[accession]);
    return true;
  }

  void ParentRows::finish()
  {
    for (InputBlock& block : data_.blocks)
      for (Feature& feature : block.features)
      {
        const auto found = parents_.find(feature.peptide);
        if (found == parents_.end() || found->second.size() == data_.catalog.parents[feature.parents].size()) continue;
        feature.parents = data_.catalog.addParents(join(std::vector(found->second.begin(), found->second.end()), ";"));
      }
  }
}
