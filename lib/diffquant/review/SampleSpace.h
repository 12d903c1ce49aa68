#pragma once
// How the samples lie to each other, judged on the protein abundances.

#include <diffquant/model/Results.h>
#include <diffquant/stats/FactorModel.h>

namespace DiffQuant
{
  /// The part of Results::abundances on which samples are compared.
  struct SampleSpace
  {
    std::vector<int> samples; ///< Of Results::design: the tested ones with values, or an even selection of each condition's.
    Matrix abundances;        ///< These samples by the proteins that most of them have.
  };

  [[nodiscard]] SampleSpace chooseSampleSpace(const Results& results, int most_samples = 500);

  struct PrincipalComponents
  {
    Matrix scores;              ///< Samples by components. Each component's largest score is positive.
    std::vector<double> shares; ///< Of the total variance.
  };

  /// Of samples by proteins, centred and not scaled. A missing abundance counts as the protein's mean.
  [[nodiscard]] PrincipalComponents principalComponents(const Matrix& abundances, int most_components);

  /// Subtracts each row's mean.
  void centreRows(Matrix& values);

  /// The blocks and plexes that have more than one category.
  [[nodiscard]] std::vector<Factor> batchesOf(const Design& design);

  /// The abundances, samples by proteins, less the effects of plexes and blocks. What these share with the condition stays.
  [[nodiscard]] Matrix withoutBatches(const Matrix& abundances, const Design& design);

  /// The same less each covariate's and slope's line, as fitted within the conditions.
  [[nodiscard]] Matrix withoutCovariates(Matrix abundances, const Design& design);

  /// The model of a design whose samples are all tested, with the plexes in it.
  [[nodiscard]] FactorModel factorModelOf(const Design& design);

  /// What that model leaves of the abundances.
  [[nodiscard]] Matrix residualsOf(const Matrix& abundances, const Design& design);

  /// The proteins and samples of a clustered heat map.
  struct HeatMap
  {
    std::vector<int> proteins;
    std::vector<int> samples;
    Matrix values; ///< In that order: each abundance less its protein's mean, without the effects of plexes and blocks.
  };

  /// Of the proteins with the smallest p-values, in those of `samples` that the contrast concerns.
  [[nodiscard]] HeatMap clusterTopProteins(const Results& results, const ContrastResults& contrast, std::vector<int> samples, int count);
}
