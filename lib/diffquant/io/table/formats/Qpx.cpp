#include <diffquant/io/table/formats/Programs.h>
#include <diffquant/model/Channels.h>
#include <diffquant/model/Labels.h>

namespace DiffQuant
{
  namespace
  {
    /// The feature view of QPX, once called quantms.io, in its spellings from then to version 1.1. Its intensities are raw.
    /// pg_global_qvalue is no filter: OpenMS writes the group's score there, which may be a posterior probability.
    TableFormat features()
    {
      return {.name = "QPX features",
              .protein = {"pg_accessions.accession", "pg_accessions", "anchor_protein"},
              .ungrouped = true,
              .peptide = {"peptidoform", "sequence"},
              .charge = {"charge", "precursor_charge"},
              .gene = {"gg_names"},
              .run = {"run_file_name", "reference_file_name"},
              .label = {"intensities.label", "intensities.channel", "label", "channel"},
              .intensity = {"intensities.intensity", "intensity"},
              .intensity_prefixes = {"intensit"},
              .filters = {ifMarked({"is_decoy"}, Reason::decoy),
                          byQValue({"peptide_qvalue", "global_qvalue"}),
                          {.column = {"additional_scores.score_value"}, // where those of DIA-NN are
                           .rule = RowFilter::Rule::AboveCutoff,
                           .words = {"precursor_qvalue", "qvalue", "global_qvalue"},
                           .reason = Reason::uncertain,
                           .names = {"additional_scores.score_name"}}},
              .unfiltered = true,
              .localization = {.own = {"modifications.positions.scores.score_value"},
                               .own_names = {"modifications.positions.scores.score_name"}}};
    }
  }

  /// One column has the reporters, the MS1 labels, or a word such as LFQ.
  std::vector<TableFormat> qpxFormats()
  {
    TableFormat labelled = features();
    labelled.sign = {labelled.label, [](std::string_view label) { return massOfLabel(label).isKnown(); }};
    labelled.spectrum = {"rt"};
    TableFormat isobaric = labelled;
    isobaric.sign.holds = [](std::string_view label) { return parseReporter(label).has_value(); };
    isobaric.channel = std::exchange(isobaric.label, {});
    return {isobaric, labelled, features()};
  }
}
