#pragma once
// Whether a column of the design that the model does not use explains a principal component. Every design here has tested samples only.

#include <diffquant/review/SampleSpace.h>

#include <variant>

namespace DiffQuant
{
  /// One way in which a column could join the model.
  struct UnusedColumn
  {
    int place = 0; ///< In Design::columns.
    std::variant<Factor, Covariate> term;
    std::vector<int> samples; ///< Those that have a value in it.

    /// Such as "-blocks batch".
    [[nodiscard]] std::string option(const Design& design) const;
  };

  /// As categories and as a number, where each is possible and adds something to the model.
  [[nodiscard]] std::vector<UnusedColumn> listUnusedColumns(const Design& model);

  [[nodiscard]] Design withColumn(Design design, const UnusedColumn& column);

  struct Explanation
  {
    UnusedColumn column;
    double p = 1; ///< Of the F test of the added column.
    int component = 0;
    double explained = 0; ///< The share of the component's variance, beyond what the model explains.
  };

  /// For each of the design's columns among `candidates` that clearly explains one of the components with at least `least_share` of the
  /// variance: the way and the component for which that is surest.
  [[nodiscard]] std::vector<Explanation> explainComponents(const Design& model, std::span<const UnusedColumn> candidates,
                                                           const PrincipalComponents& components, double least_share);
}
