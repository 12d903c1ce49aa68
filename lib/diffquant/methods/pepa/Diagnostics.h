#pragma once

#include <diffquant/methods/pepa/Graph.h>
#include <diffquant/model/Table.h>

namespace DiffQuant::Pepa
{
  // `used` has the number of usable peptides of each group. A peptide counts as shared if it has parents in several units.

  /// One row per connected component: component, proteins, units, peptides, shared_peptides, first_protein.
  [[nodiscard]] Table tabulateComponents(const Catalog& catalog, const Graph& units, std::span<const int> used);

  /// One row per set of parents that spans several units: parents, units, component, peptides.
  [[nodiscard]] Table tabulateSharing(const Catalog& catalog, const Graph& units, std::span<const int> used);
}
