#pragma once
// The tables that show how proteins share their peptides, and what the tests rested on.

#include <diffquant/methods/pepa/Joint.h>
#include <diffquant/methods/pepa/LikelihoodRatio.h>

namespace DiffQuant::Pepa
{
  // `used` has the number of usable peptides of each group. A peptide counts as shared if it has parents in several units.

  /// A connected component of the graph of units.
  struct ComponentSize
  {
    int first_protein = 0;
    int proteins = 0;
    int units = 0;
    int peptides = 0;
    int shared = 0;
  };

  [[nodiscard]] std::vector<ComponentSize> measureComponents(const Graph& units, std::span<const int> used);

  /// One row per component: component, proteins, units, peptides, shared_peptides, first_protein.
  [[nodiscard]] Table tabulateComponents(std::span<const ComponentSize> sizes, const Catalog& catalog);

  /// One row per set of parents that spans several units: parents, units, component, peptides.
  [[nodiscard]] Table tabulateSharing(const Catalog& catalog, const Graph& units, std::span<const int> used);

  /// One row per protein: its component, its mean squares, and all three published tests.
  [[nodiscard]] Table tabulateRatios(const RatioTests& ratios);

  // These begin with the column `contrast`.
  [[nodiscard]] Table tabulatePrior(const RatioTests& ratios, const std::string& contrast);
  [[nodiscard]] Table tabulatePrior(const JointPrior& prior, const std::string& contrast);
  [[nodiscard]] Table tabulateNoise(std::span<const NoisePoint> trend, const std::string& contrast);
}
