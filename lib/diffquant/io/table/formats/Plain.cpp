#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    TableFormat ownTable(bool proteins)
    {
      TableFormat format{.name = proteins ? "protein table" : "peptide table",
                         .ours = true,
                         .gene = {"gene", "genes"},
                         .description = {"description"},
                         .other_columns = true};
      format.protein = {"proteins", "protein"};
      if (proteins) format.signature = {format.count = {"count"}};
      else std::tie(format.peptide, format.charge) = std::pair(Header{"peptide"}, Header{"charge"});
      return format;
    }
  }

  std::vector<TableFormat> plainFormats()
  {
    return {ownTable(false), ownTable(true)};
  }
}
