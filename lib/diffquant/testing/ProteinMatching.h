#pragma once
// Two searches group their proteins differently, so a site finds its protein in the proteome by accession.

#include <diffquant/model/Results.h>

namespace DiffQuant
{
  inline constexpr int no_protein = -1;
  inline constexpr int several_proteins = -2;

  /// For each row, the one of `groups` (accessions with ';' between) that speaks for its accessions: the smallest that has them all, or
  /// else the only one that has any. `P12345` and `sp|P12345|NAME` find each other. If no group has any, isoforms count as their protein.
  [[nodiscard]] std::vector<int> matchProteins(std::span<const ResultProtein> rows, std::span<const std::string> groups);
}
