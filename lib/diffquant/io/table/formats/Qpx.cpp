#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  /// The feature view of QPX, once called quantms.io, in its spellings from then to version 1.1. Its intensities are raw.
  /// pg_global_qvalue is no filter: OpenMS writes the group's score there, which may be a posterior probability.
  std::vector<TableFormat> qpxFormats()
  {
    using Rule = RowFilter::Rule;
    return {{.name = "QPX features",
             .protein = {"pg_accessions.accession", "pg_accessions", "anchor_protein"},
             .ungrouped = true,
             .peptide = {"peptidoform", "sequence"},
             .charge = {"charge", "precursor_charge"},
             .gene = {"gg_names"},
             .run = {"run_file_name", "reference_file_name"},
             .label = {"intensities.label", "intensities.channel", "label", "channel"},
             .label_may_be_reporter = true,
             .spectrum = {"rt"},
             .intensity = {"intensities.intensity", "intensity"},
             .intensity_prefixes = {"intensit"},
             .filters = {{{"is_decoy"}, Rule::Marked, Reason::decoy},
                         {{"peptide_qvalue", "global_qvalue"}, Rule::AboveCutoff, Reason::uncertain}}}};
  }
}
