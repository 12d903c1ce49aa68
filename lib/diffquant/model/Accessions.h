#pragma once
// The spellings of an accession, and the sites on it.

#include <span>
#include <string>
#include <vector>

namespace DiffQuant
{
  /// P12345 of sp|P12345|NAME. Another tag, such as a decoy's, makes it another entry.
  [[nodiscard]] std::string_view bareAccession(std::string_view name);
  /// P12345 of P12345-2.
  [[nodiscard]] std::string_view withoutIsoform(std::string_view accession);

  /// Where a feature is modified in one protein.
  struct ProteinSite
  {
    std::string accession;
    std::string positions; ///< "S17", or "S17_T19".
  };

  /// As Catalog::sites and our mzTab have them: "P1:S17_T19;P2:S20_T22".
  [[nodiscard]] std::string joinSites(std::span<const ProteinSite> sites);
  [[nodiscard]] std::vector<ProteinSite> splitSites(std::string_view text);

  /// The name of their row of results, "P1_S17_T19;P2_S20_T22": bare accessions, in byte order.
  [[nodiscard]] std::string nameOfSites(std::span<const ProteinSite> sites);
}
