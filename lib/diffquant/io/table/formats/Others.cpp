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
              .signature = {{"spectral_angle"}, {"q_value"}},
              .without = {"filename"},
              .protein = {"proteins"},
              .ungrouped = true,
              .peptide = {"peptide"},
              .charge = {"charge"},
              .other_columns = true,
              .ignored = {"q_value", "score", "spectral_angle"},
              .filters = {{{"q_value"}, RowFilter::Rule::AboveCutoff, Reason::uncertain}}};
    }
  }

  std::vector<TableFormat> otherFormats()
  {
    return {triqler(), sage()};
  }
}
