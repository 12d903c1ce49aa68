#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    TableFormat triqler()
    {
      return {.name = "Triqler input",
              .signature = {{"searchScore"}},
              .protein = {"proteins"},
              .ungrouped = true,
              .peptide = {"peptide"},
              .charge = {"charge"},
              .run = {"run"},
              .intensity = {"intensity"},
              .design = {{"Condition"}},
              .caution = "is an input for Triqler: no q-value may have filtered it, and it has neither subjects nor fractions. Prefer the "
                         "consensusXML or the MSstats table of the same analysis."};
    }

    TableFormat sage()
    {
      return {.name = "Sage lfq",
              .signature = {{"q_value"}},
              .protein = {"proteins"},
              .ungrouped = true,
              .peptide = {"peptide"},
              .charge = {"charge"},
              .filters = {ifMarked({"is_decoy"}, Reason::decoy), byQValue({"q_value"})},
              .unfiltered = true};
    }

    TableFormat sageText()
    {
      TableFormat format = sage();
      format.signature.push_back({"spectral_angle"});
      format.without = {"filename"};
      format.other_columns = true;
      format.ignored = {"q_value", "score", "spectral_angle"};
      return format;
    }

    TableFormat sageParquet()
    {
      TableFormat format = sage();
      format.run = {"filename"};
      format.intensity = {"intensity"};
      return format;
    }
  }

  std::vector<TableFormat> otherFormats()
  {
    return {triqler(), sageText(), sageParquet()};
  }
}
