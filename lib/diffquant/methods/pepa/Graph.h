#pragma once
// Which proteins share which peptides. A "group" is a group of the Catalog here: the peptides that have one set of parents.

#include <diffquant/model/Catalog.h>

namespace DiffQuant::Pepa
{
  /// Proteins, or units of them, are the nodes; they are numbered in byte order of their first accession.
  struct Graph
  {
    std::vector<std::vector<int>> members; ///< Of each node: accession numbers, in byte order.
    std::vector<std::vector<int>> groups;  ///< Of each node, increasing.
    std::vector<std::vector<int>> nodes;   ///< Of each group, increasing.

    [[nodiscard]] int size() const { return length(members); }
  };

  /// One node per protein.
  [[nodiscard]] Graph linkProteins(const Catalog& catalog);

  // Below, `used` has the number of peptides of each group that say something about a change. Only such groups make links.

  /// Merges the nodes that have the same peptides.
  [[nodiscard]] Graph mergeIdentical(const Graph& graph, std::span<const int> used);

  /// A node is reachable if it has a peptide whose other parents all have a peptide of their own. Merges the unreachable nodes that
  /// share a peptide: nothing can be said of them but as a whole.
  [[nodiscard]] Graph mergeUnreachable(const Graph& graph, std::span<const int> used);

  /// The connected component of each node, numbered from 0 by first node; -1 for a node without a used peptide.
  [[nodiscard]] std::vector<int> findComponents(const Graph& graph, std::span<const int> used);
}
