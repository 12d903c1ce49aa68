#pragma once
// From Measurements to the Experiment that a method takes.

#include <diffquant/model/Design.h>
#include <diffquant/model/Experiment.h>
#include <diffquant/model/Measurements.h>
#include <diffquant/model/RunLog.h>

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

  /// Blanks the columns that the design does not use; removes excluded accessions, and features left without a protein or a value.
  void dropUnusable(Measurements& measurements, const Design& design, const std::string& exclude, RunLog& log);

  /// Fills Catalog::groups, sets every Feature::group and removes the features that belong to no single group.
  void groupProteins(Measurements& measurements, Grouping grouping, RunLog& log);

  /// Removes the features of groups with fewer distinct peptide ions than `least`; such a group gets Issue::TooFewValues.
  void requireFeatures(Measurements& measurements, int least, RunLog& log);

  /// Takes log2 and joins fractions: label-free ones are summed per feature, isobaric ones stacked into one Block per run.
  /// Blocks, and the columns of each, follow the order of the design's samples. @throws Error if no feature is left.
  [[nodiscard]] Experiment assembleExperiment(Measurements measurements, const Design& design, RunLog& log);

  /// Tells the user whether subjects are paired, and warns if they recur unpaired or no condition has two. Returns whether one has.
  bool reviewSubjects(const Design& design, RunLog& log);

  /// Makes one sample of those that share subject, condition and plex, averaging log2 values within a block. Tells the user
  /// how subjects were treated.
  void averageReplicates(Study& study, RunLog& log);

  /// All of the above, in that order.
  [[nodiscard]] Study prepareStudy(Measurements measurements, const Design& design, const PrepareOptions& options, RunLog& log);
}
