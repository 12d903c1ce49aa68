#pragma once
// What a row of results has whichever test is made: a name, abundances, and the counts that the filters look at.

#include <diffquant/methods/pepa/Graph.h>
#include <diffquant/methods/pepa/Peptides.h>
#include <diffquant/model/Results.h>

namespace DiffQuant::Pepa
{
  /// One row per node of a graph. All arguments must outlive it.
  class Rows
  {
  public:
    Rows(const Peptides& peptides, const Graph& graph, const Options& options);

    /// Fills in the proteins, the design, the offsets and the abundances. A row's levels come from its unique peptides if it has any.
    void describe(Results& results, const RunLog& log) const;

    /// Which rows pass -min_values and -min_features for a contrast with these weights; without weights, for all conditions.
    [[nodiscard]] std::vector<bool> eligible(std::span<const double> weights) const;

    /// Counts the samples on each side. Gives a row without a p-value the plainest reason, or else leaves the test's own.
    void complete(ContrastResults& results) const;

  private:
    [[nodiscard]] int countIons_(int row) const;

    const Peptides& peptides_;
    const Graph& graph_;
    const Options& options_;
    std::vector<std::vector<FeatureRef>> features_; ///< Of each group, used or not.
    Matrix measured_;                               ///< Rows by conditions: the samples in which any of its peptides has a value.
    std::vector<char> enough_ions_;
  };
}
