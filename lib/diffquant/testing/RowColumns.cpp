#include <diffquant/model/Modification.h>
#include <diffquant/testing/RowColumns.h>

#include <fmt/format.h>

namespace DiffQuant
{
  namespace
  {
    /// For each group, the name of one of its peptides.
    std::vector<std::string> listPeptides(const Experiment& experiment)
    {
      std::vector<std::string> names(experiment.catalog.groups.size());
      for (const RunMatrix& run : experiment.runs)
        for (const Feature& feature : run.features) names[feature.group] = experiment.catalog.peptides[feature.peptide];
      return names;
    }

    std::string describeSites(const SiteOrigin& sites)
    {
      const std::string noun = sites.modification.empty() ? "modification" : Modification(sites.modification).noun();
      const std::string origin =
          sites.from_table ? fmt::format("The {} sites were those of the input's table of sites.", noun)
                           : fmt::format("The {} sites were placed by finding each modified peptide in the sequences of its proteins; a "
                                         "peptide with several was kept apart from those with one, and one found twice was left out.",
                                         noun);
      if (isMissing(sites.least_probability)) return origin + " The input gave no localisation probabilities to filter on.";
      return fmt::format("{} A localisation probability of at least {:g} was required {}.", origin, sites.least_probability,
                         sites.in_each_sample ? "in every run that had one" : "in one run at least");
    }
  }

  std::string describeLevel(RowLevel level)
  {
    return fmt::format("Each {} was analysed on its own, and takes the place of a protein in what follows.", levelName(level));
  }

  void describeRows(const Experiment& experiment, Results& results)
  {
    results.level = experiment.kind.level;
    if (experiment.kind.level == RowLevel::Protein) return;
    const Catalog& catalog = experiment.catalog;
    std::vector<ResultProtein>& rows = results.proteins;
    for (ResultProtein& row : rows) row.accessions = catalog.joinAccessions(catalog.groups[row.groups.front()].members);

    const bool peptides = experiment.kind.level == RowLevel::Peptide && !experiment.kind.holdsProteins();
    Table columns;
    if (peptides)
      columns.addEach("Peptide", length(rows), [&, names = listPeptides(experiment)](int i) { return names[rows[i].groups.front()]; });
    columns.addEach("Accessions", length(rows), [&](int i) { return rows[i].accessions; });
    for (ContrastResults& contrast : results.contrasts) (peptides ? contrast.extra : contrast.appended).addColumns(columns);

    results.description.addFirst(describeLevel(experiment.kind.level));
    if (experiment.sites) results.description.addFirst(describeSites(*experiment.sites));
  }
}
