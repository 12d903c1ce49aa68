#pragma once
// PEPA's published tests (Jacob, Combes and Burger 2019, Biostatistics), extended to missing values and any linear design.
// The null fits each peptide of a component on its own; the alternative adds one change to all peptides of the tested protein.

#include <diffquant/methods/pepa/FudgeFactor.h>
#include <diffquant/methods/pepa/Graph.h>
#include <diffquant/methods/pepa/Peptides.h>

namespace DiffQuant::Pepa
{
  struct RatioTest
  {
    int peptides = 0;
    int shared_peptides = 0;
    int component = -1;
    int component_peptides = 0;
    int rank = 0; ///< The degrees of freedom of the statistics.
    double residual_df = 0;
    bool tested = false; ///< False without peptides, if not eligible, or if the alternative fits exactly.
    MeanSquares squares;
    double change = missing; ///< log2; not for the overall test.
    double se = missing;
  };

  struct RatioTests
  {
    std::vector<RatioTest> proteins;
    double fudge = missing;  ///< Missing for Components::Global.
    double weight = missing; ///< Restores the scale that the fudge factor takes from the statistic.

    /// Missing for an untested protein.
    [[nodiscard]] double statistic(int protein, Variant method) const;
    [[nodiscard]] double pValue(int protein, Variant method) const;
  };

  /// Proteins that are not `eligible` stay out of the choice
  /// of the fudge factor, but their peptides count in their component.
  [[nodiscard]] RatioTests testRatios(const Peptides& peptides, const Graph& proteins, const Contrast& contrast,
                                      const std::vector<bool>& eligible, Components components, const RunLog& log);

  /// In place of testRatios, which would test them together: each of the slopes that are the model's tested columns.
  [[nodiscard]] std::vector<RatioTests> testRatiosOfSlopes(const Peptides& peptides, const Graph& proteins, const SampleModel& model,
                                                           const std::vector<bool>& eligible, Components components, const RunLog& log);
}
