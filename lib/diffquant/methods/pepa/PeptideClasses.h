#pragma once
// The first half of the joint test: each peptide's change and expected noise, summarised over the peptides with the same units.

#include <diffquant/methods/pepa/Graph.h>
#include <diffquant/methods/pepa/Peptides.h>

namespace DiffQuant::Pepa
{
  struct PeptideChange
  {
    FeatureRef feature;
    double change = 0;      ///< log2.
    double information = 0; ///< The change has variance noise / information.
    double mean = 0;        ///< log2 intensity.
    double squares = 0;     ///< Of its residuals.
    int df = 0;
    double noise = 0; ///< The variance expected of one value at that intensity.
    double share = 0; ///< Its weight in the class; they sum to 1.
  };

  /// The peptides that have one set of units.
  struct PeptideClass
  {
    std::vector<int> units;
    std::vector<PeptideChange> peptides; ///< Never empty.
    double change = 0;                   ///< Their robust weighted mean.
    double variance = 0;                 ///< Of `change`, from noise.
    double noise = 0;                    ///< Of one weighted mean value.
    double disagreement = 0;             ///< The weighted squared distances of the peptides from `change`.
    double summed_means = 0;
  };

  struct NoisePoint
  {
    double mean = 0; ///< log2 intensity.
    double log_variance = 0;
  };

  struct PeptideClasses
  {
    std::vector<PeptideClass> classes;
    std::vector<std::vector<int>> of_unit;
    std::vector<int> unique;       ///< For each unit, the class of it alone; -1 if there is none.
    std::vector<NoisePoint> trend; ///< Empty if no peptide has replicates; the classes then have no summaries.
  };

  /// For each of the model's tested columns.
  [[nodiscard]] std::vector<PeptideClasses> summariseClasses(const Peptides& peptides, const Graph& units, const SampleModel& model,
                                                             const RunLog& log);
}
