#pragma once
// From Measurements to the Experiment that a method takes.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Experiment.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// The usual marks of decoys and contaminants, at the start of an accession or of one of its parts between '|'.
  inline constexpr const char* default_exclusion =
      R"((^|\|)(DECOY_|decoy_|REV_|rev_|XXX_|CON_|CONT_|Cont_|CONTAM_|contam_|CONTAMINANT_|cRAP))";

  struct PrepareOptions
  {
    std::string exclude = default_exclusion; ///< Regular expression for accessions to leave out; empty for none.
    Grouping grouping = Grouping::Auto;
    int min_features = 1; ///< Distinct peptide ions that a protein needs.
  };

  struct Study
  {
    Experiment experiment;
    Design design;
  };

  /// Filters the features, groups the proteins, joins fractions, takes log2 and averages technical replicates, in that order.
  [[nodiscard]] Study prepareStudy(Measurements measurements, const Design& design, const PrepareOptions& options, RunLog& log);
}
