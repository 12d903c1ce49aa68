#include <diffquant/prepare/PeptideLevel.h>

#include <fmt/format.h>

#include <map>

namespace DiffQuant
{
  void splitIntoPeptides(Experiment& experiment)
  {
    experiment.kind.level = RowLevel::Peptide;
    if (experiment.kind.holdsProteins()) return;
    Catalog& catalog = experiment.catalog;
    const auto nameOf = [&](const Feature& feature) {
      if (experiment.sites && experiment.sites->from_table) return std::string(catalog.peptides[feature.peptide]);
      return fmt::format("{}_{}", catalog.groups[feature.group].name, catalog.peptides[feature.peptide]);
    };
    std::map<std::string, int> numbers; // first the protein's group, then its own
    for (const RunMatrix& run : experiment.runs)
      for (const Feature& feature : run.features) numbers.try_emplace(nameOf(feature), feature.group);
    std::vector<ProteinGroup> peptides;
    for (auto& [name, number] : numbers)
    {
      peptides.push_back(
          {.name = name, .members = catalog.groups[number].members, .lacks_standard = catalog.groups[number].lacks_standard});
      number = length(peptides) - 1;
    }
    for (RunMatrix& run : experiment.runs)
      for (Feature& feature : run.features) feature.group = numbers.at(nameOf(feature));
    catalog.groups = std::move(peptides);
  }
}
