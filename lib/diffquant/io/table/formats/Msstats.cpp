#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    TableFormat msstatsTmt()
    {
      return {.name = "MSstatsTMT table",
              .protein = {"ProteinName"},
              .peptide = {"PeptideSequence"},
              .charge = {"Charge", "PrecursorCharge"},
              .run = {"Run"},
              .run_aliases = {{"Reference"}},
              .channel = {"Channel"},
              .spectrum = {"RetentionTime"},
              .intensity = {"Intensity"},
              .design = {{"Condition"}, {"BioReplicate"}, {"Mixture"}, {"TechRepMixture"}, {"Fraction"}}};
    }

    TableFormat msstats()
    {
      return {.name = "MSstats table",
              .protein = {"ProteinName"},
              .peptide = {"PeptideSequence", "PeptideModifiedSequence"},
              .fragment = {{"FragmentIon"}, {"ProductCharge"}},
              .charge = {"PrecursorCharge", "Charge"},
              .run = {"Run"},
              .run_aliases = {{"Reference"}},
              .label = {"IsotopeLabelType"},
              .heavy_is_standard = true,
              .intensity = {"Intensity"},
              .design = {{"Condition"}, {"BioReplicate"}, {"Fraction"}}};
    }
  }

  std::vector<TableFormat> msstatsFormats()
  {
    return {msstatsTmt(), msstats()};
  }
}
