#pragma once
// Runs the chosen test on one contrast, and turns what it found into rows, columns and diagnostics.

#include <diffquant/methods/pepa/Graph.h>
#include <diffquant/methods/pepa/Peptides.h>
#include <diffquant/testing/ResultsBuilder.h>

namespace DiffQuant::Pepa
{
  /// What the tests of every contrast start from.
  struct TestInputs
  {
    const Peptides& peptides;
    const Graph& graph; ///< Its nodes are the rows.
    const Eligibility& eligibility;
    const Options& options;
  };

  /// The overall test comes last, since the joint one draws on the pairs that have been tested.
  void addContrast(const TestInputs& inputs, const Contrast& contrast, ResultsBuilder& builder, RunLog& log);
}
