#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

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

    TableFormat skyline()
    {
      TableFormat format = msstats();
      format.name = "Skyline's MSstats report";
      format.run = {"File Name"};
      format.intensity = {"Area"};
      format.filters = {{{"Truncated"}, Rule::Marked, "truncated peaks"},
                        {{"Detection Q Value", "annotation_QValue"}, Rule::AboveCutoff, Reason::uncertain}};
      return format;
    }
  }

  std::vector<TableFormat> msstatsFormats()
  {
    return {msstatsTmt(), msstats(), skyline()};
  }
}
