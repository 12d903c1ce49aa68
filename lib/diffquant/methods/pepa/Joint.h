#pragma once
// The joint test. Every unit has its own change, and a shared peptide follows a weighted average of its parents' changes. It speaks
// for one of them once the others' part, known from their unique peptides, is taken out. The variance is that of the unit's abundance
// from sample to sample, moderated across units, so it includes biological variation.

#include <diffquant/methods/pepa/PeptideClasses.h>
#include <diffquant/methods/pepa/Scatter.h>
#include <diffquant/model/Results.h>
#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant::Pepa
{
  /// Changes are log2, for the contrast divided by SampleModel::scale.
  struct UnitEstimate
  {
    int unique_peptides = 0;
    int shared_peptides = 0;
    double change = missing;            ///< Missing if the unit is not eligible or no peptide speaks for it.
    double technical_variance = 0;      ///< Of the change, from the peptides' noise.
    double mixing_variance = 0;         ///< Of the change, from not knowing the parents' shares, if the unit itself is unchanged;
    double changed_mixing_variance = 0; ///< and if it changed as estimated.
    double noise = 0;                   ///< Of its abundance in one sample.
    double technical_squares = 0;       ///< What noise adds to Scatter::squares.
    Scatter scatter;
    double df = 0;           ///< Of Scatter::squares (Satterthwaite); 0 if there are none.
    double disagreement = 0; ///< Among its unique peptides, on one degree of freedom less than their number.
  };

  struct JointPrior
  {
    double biological = missing; ///< The biological variance, on the scale of the noise.
    Variance scale;              ///< Of the factor by which a unit's variance exceeds the expected one.
  };

  struct JointTests
  {
    std::vector<UnitEstimate> units;
    std::vector<NoisePoint> trend;
    JointPrior prior; ///< Missing if fewer than 3 units have replicates.
    std::vector<TestResult> tests;
    std::vector<double> interval_se; ///< The standard errors behind the intervals. TestResult::se holds under the null hypothesis.
  };

  /// Units that are not `eligible` get no test and stay out of the prior, but still account for their part of a shared peptide.
  /// The result has the tests of each of the model's tested columns.
  [[nodiscard]] std::vector<JointTests> testJointly(const Peptides& peptides, const Graph& units, const SampleModel& model,
                                                    const std::vector<bool>& eligible, const RunLog& log);
}
