#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    TableFormat ownTable(std::string_view name)
    {
      return {.name = name,
              .ours = true,
              .protein = {"proteins", "protein"},
              .gene = {"gene", "genes"},
              .description = {"description"},
              .other_columns = true};
    }
  }

  std::vector<TableFormat> plainFormats()
  {
    TableFormat peptides = ownTable("peptide table");
    peptides.peptide = {"peptide"};
    peptides.charge = {"charge"};

    TableFormat proteins = ownTable("protein table");
    proteins.count = {"count"};
    proteins.signature = {proteins.count};

    TableFormat sites = ownTable("site table");
    sites.peptide = {"site"};
    sites.without = {"run", "raw file"};
    sites.ignored = {"probability"};
    sites.sites = SiteColumns();
    sites.localization.best = sites.ignored;

    // Nearly any table would pass for this one, so those whose rows are plainly no proteins must not.
    TableFormat matrix = ownTable("protein table without counts");
    matrix.protein.insert(matrix.protein.end(), {"accession", "protein id", "protein ids", "gene", "genes"});
    matrix.without = {"sequence",
                      "modified sequence",
                      "peptide sequence",
                      "stripped sequence",
                      "annotated sequence",
                      "charge",
                      "precursor charge",
                      "sequence window",
                      "site",
                      "run",
                      "raw file"};
    return {peptides, proteins, sites, matrix};
  }
}
