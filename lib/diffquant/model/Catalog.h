#pragma once

#include <diffquant/base/NameTable.h>
#include <diffquant/model/Issue.h>
#include <diffquant/stats/Matrix.h>

#include <compare>

namespace DiffQuant
{
  /// A row of intensities: a peptide ion, a spectrum, or a protein of a protein table. The numbers index a Catalog.
  struct Feature
  {
    int peptide = 0;
    int charge = 0; ///< 0 if the input has none.
    int parents = 0;
    int group = -1;    ///< Set by groupProteins.
    int fragment = -1; ///< If the input has a row for each fragment of a peptide ion.

    // What another program's table says besides, so that every tool can take its own view (chooseParents). The lists are -1 if
    // they would only repeat `parents`.
    int all_parents = -1;       ///< Every protein that the peptide occurs in, where `parents` is the program's choice among them.
    int accessions = -1;        ///< Where `parents` holds other names, such as genes.
    bool called_shared = false; ///< The program has it in several groups, or in none.

    int site = -1; ///< Where it is modified, if Measurements::sites is set.

    auto operator<=>(const Feature&) const = default; // NOLINT(modernize-use-nullptr): clang-tidy 14 sees a 0 in the generated code
  };

  /// The distinct combinations of peptide and charge.
  [[nodiscard]] int countIons(std::vector<Feature> features);

  struct ProteinAnnotation
  {
    std::string gene;
    std::string description;
  };

  /// The proteins that one row of results speaks for, or that its peptide or site lies on.
  struct ProteinGroup
  {
    std::string name;
    std::vector<int> members;    ///< Accession numbers.
    Issue issue = Issue::None;   ///< Why a filter left it no feature. It keeps its rows in the results.
    double count = missing;      ///< The `count` cell of a protein table.
    bool lacks_standard = false; ///< Some sample has values of it, but its spiked standard has none of these ions.
  };

  /// Every name of a study, interned.
  struct Catalog
  {
    NameTable peptides;
    NameTable fragments;
    NameTable sites; ///< As joinSites writes them.
    NameTable accessions;
    std::vector<ProteinAnnotation> annotations; ///< One per accession.
    NameTable parent_texts;                     ///< Accession lists as written, with ';' between.
    std::vector<std::vector<int>> parents;      ///< The distinct accession numbers of each list.
    std::vector<ProteinGroup> groups;           ///< In byte order of their names. Set by groupProteins.

    int addAccession(std::string_view accession);
    int addParents(std::string_view list);

    /// The accessions of `members`, in the order given, with ';' between.
    [[nodiscard]] std::string joinAccessions(std::span<const int> members) const;
    /// The members' distinct genes and descriptions, with ';' between.
    [[nodiscard]] ProteinAnnotation annotate(std::span<const int> members) const;
  };
}
