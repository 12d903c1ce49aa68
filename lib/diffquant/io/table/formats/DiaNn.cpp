#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    TableFormat diaNn(bool matrix)
    {
      TableFormat format{.name = matrix ? "DIA-NN precursor matrix" : "DIA-NN report",
                         .signature = {{"Precursor.Id"}},
                         .protein = {"Protein.Group"},
                         .all_parents = {"Protein.Ids"},
                         .peptide = {"Modified.Sequence"},
                         .charge = {"Precursor.Charge"},
                         .gene = {"Genes"},
                         .description = {"First.Protein.Description"}};
      if (matrix)
      {
        format.other_columns = true;
        format.ignored = {"Precursor.Id", "Protein.Names", "Proteotypic", "Stripped.Sequence"};
        return format;
      }
      format.run = {"Run", "File.Name"};
      format.run_aliases = {{"File.Name"}};
      format.intensity = {"Precursor.Normalised", "Precursor.Quantity"};
      format.filters = {
          {{"Decoy"}, Rule::Marked, Reason::decoy},
          {{"Q.Value"}, Rule::AboveCutoff, Reason::uncertain},
          {{"Global.Q.Value"}, Rule::AboveCutoff, Reason::uncertain},
          {{"Lib.Q.Value"}, Rule::AboveCutoff, Reason::uncertain}, // with match between runs, the library's are the global q-values
          {{"Lib.PG.Q.Value"}, Rule::AboveCutoff, Reason::uncertain_protein},
          {{"Channel"}, Rule::Unsupported, Reason::multiplexed},
          {{"Global.PG.Q.Value", "PG.Q.Value"}, Rule::AboveCutoff, Reason::uncertain_protein}};
      return format;
    }
  }

  std::vector<TableFormat> diaNnFormats()
  {
    return {diaNn(false), diaNn(true)};
  }
}
