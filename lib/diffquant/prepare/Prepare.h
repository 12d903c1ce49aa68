#pragma once
// From Measurements to the Experiment that a method takes.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Experiment.h>
#include <diffquant/model/Measurements.h>
#include <diffquant/prepare/Contaminants.h>
#include <diffquant/prepare/Exclusion.h>

namespace DiffQuant
{

  struct PrepareOptions
  {
    std::string exclude = default_exclusion; ///< Regular expression for accessions to leave out; empty for none.
    Grouping grouping = Grouping::Auto;
    int min_features = 1;                ///< Distinct peptide ions that a protein needs.
    bool models_shared_peptides = false; ///< The method needs every protein that a peptide occurs in.

    [[nodiscard]] bool needsAllParents() const
    {
      return models_shared_peptides || grouping == Grouping::Unique || grouping == Grouping::Razor;
    }
  };

  struct Study
  {
    Experiment experiment;
    Design design;
    Contamination contamination;
  };

  /// Joins fractions, filters the features, groups the proteins, divides by spiked standards, takes log2 and averages technical replicates,
  /// in that order. The groups of the experiment are those of Measurements::level.
  [[nodiscard]] Study prepareStudy(Measurements measurements, const Design& design, const PrepareOptions& options, RunLog& log);
}
