#include <diffquant/io/table/TableSites.h>
#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    /// It may have been cut from MaxQuant's, whose marks still count. A sample may be called Reverse too, so no number is a mark.
    TableFormat ownTable(std::string_view name)
    {
      return {.name = name,
              .ours = true,
              .protein = {"proteins", "protein"},
              .gene = {"gene", "genes", "gene symbol*", "gene name*"},
              .description = {"description"},
              .other_columns = true,
              .filters = {{{"Reverse", "Decoy"}, Rule::Is, {"+", "true"}, Reason::decoy},
                          {{"Potential contaminant", "Contaminant"}, Rule::Is, {"+", "true"}, Reason::contaminant},
                          {{"Only identified by site"}, Rule::Is, {"+"}, Reason::by_site}}};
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
    sites.ignored = {"probability", "localization prob", "localization probability"};
    sites.sites = SiteColumns();
    sites.localization.best = sites.ignored;

    // Other tables have a column of this name too.
    TableFormat positions = sites;
    positions.peptide = {"position"};
    positions.sign = {positions.peptide, isPosition};
    positions.sites = SiteColumns{.optional = true};

    TableFormat residues = positions;
    residues.signature = {{"amino acid", "residue"}};
    residues.sign = {};
    residues.ignored.insert(residues.ignored.end(), {"amino acid", "residue"});
    residues.sites = SiteColumns{.residue = residues.signature.front(), .optional = true};

    // Nearly any table would pass for this one, so those whose rows are plainly no proteins must not.
    TableFormat matrix = ownTable("protein table without counts");
    matrix.protein.insert(matrix.protein.end(), {"accession", "protein id", "protein ids", "gene", "genes", "majority protein ids",
                                                 "protein accession*", "accession*", "uniprot*", "gene symbol*", "gene name*"});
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
    return {peptides, proteins, sites, residues, positions, matrix};
  }
}
