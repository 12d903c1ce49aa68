#pragma once
// How a unit's abundance scatters from sample to sample, and what is expected of that scatter. docs/derivations.md derives the terms.

#include <diffquant/methods/pepa/SampleModel.h>

namespace DiffQuant::Pepa
{
  /// A peptide's part in the estimate of one unit's change.
  struct Term
  {
    FeatureRef feature;
    double weight = 0;     ///< Of its change and of its residuals.
    double biological = 0; ///< The part of `weight` through which the unit's own variation comes in.
    double technical = 0;  ///< weight² times the peptide's noise.
    int column = 0;        ///< The tested column of the model whose change this is.
  };

  /// With r a peptide's residuals, R the projector that gives them, and g the vector that gives its change:
  struct Scatter
  {
    double squares = 0;             ///< |Σ weight r|².
    double biological_variance = 0; ///< |Σ biological g|²: what a unit of biological variance adds to that of the change,
    double biological_squares = 0;  ///< ‖Σ biological R‖²: and to `squares`.
    double technical_spread = 0;    ///< ‖Σ technical R‖²: half the variance that noise gives to `squares`.
  };

  /// Each R is diagonal less low rank, so the norms come from products of pairs of peptides. A matrix of samples by samples is formed
  /// only where it is smaller than the peptides' own vectors. R is the same for all tested columns, so a peptide is fitted
  /// once; the result has an entry for each column. Reorders `terms`.
  [[nodiscard]] std::vector<Scatter> measureScatter(const SampleModel& model, std::span<Term> terms);
}
