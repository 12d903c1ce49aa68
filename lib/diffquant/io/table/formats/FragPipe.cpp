#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    TableFormat fragPipeIons()
    {
      return {.name = "FragPipe combined_ion",
              .signature = {{"Peptide Sequence"}},
              .protein = {"Protein"},
              .other_parents = {"Mapped Proteins"},
              .peptide = {"Modified Sequence", "Peptide Sequence"},
              .charge = {"Charge"},
              .gene = {"Gene"},
              .description = {"Protein Description"},
              .patterns = {{R"((?!.*MaxLFQ)(.+)[\W_]Intensity)", 1}}};
    }
  }

  std::vector<TableFormat> fragPipeFormats()
  {
    return {fragPipeIons()};
  }
}
