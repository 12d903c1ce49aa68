#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    /// Its columns are numbered, or from OpenMS 3.6 on headed `abundance_fgroup1_label1`.
    TableFormat proteinQuantifier(std::string_view name)
    {
      return {.name = name,
              .signature = {{"n_proteins"}},
              .ours = true,
              .protein = {"protein"},
              .list_separator = '/',
              .intensity = {"abundance"},
              .patterns = {{R"(%[\W_](.+))", 1}},
              .files_in_comment = true};
    }
  }

  std::vector<TableFormat> proteinQuantifierFormats()
  {
    TableFormat peptides = proteinQuantifier("ProteinQuantifier peptides");
    peptides.peptide = {"peptide"};
    peptides.charge = {"charge"};
    TableFormat proteins = proteinQuantifier("ProteinQuantifier proteins");
    proteins.count = {"n_peptides"};
    return {peptides, proteins};
  }
}
