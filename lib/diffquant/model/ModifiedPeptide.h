#pragma once
// Where a peptide carries a modification, in the notation of any program, and how sure that is.

#include <diffquant/model/Modification.h>

namespace DiffQuant
{
  /// A peptide with regard to one modification. Modified termini are no sites.
  struct ModifiedPeptide
  {
    std::string residues;         ///< In capitals.
    std::vector<int> positions;   ///< From 0, increasing.
    bool unplaced = false;        ///< It carries one more, of which the name does not say where.
    double probability = missing; ///< Of the least certain position, if the name itself gives any.
    bool small_letters = false;   ///< Residues are marked by small letters alone, which do not tell one modification from another.

    [[nodiscard]] bool isModified() const { return !positions.empty() || unplaced; }
  };

  /// Reads brackets after a residue (`S(Phospho)`, `S[Phospho (STY)]`, `S(ph)`, `S(UniMod:21)`, `S[+79.966]`, `S[167]`) and MaxQuant's
  /// `pS`; or, after a blank, a list: mzTab's `3-UNIMOD:21`, and Proteome Discoverer's `S3(Phospho)` and `1xPhospho [S3(99.5)]`.
  /// Flanking residues, as in `K.PEPTIDE.R`, and a charge at the end are passed over.
  [[nodiscard]] ModifiedPeptide readModifiedPeptide(std::string_view name, const Modification& modification);

  /// PEPTIDE of PEAKS's `K.PEPTIDE.R`, which has no neighbour at the end of a protein.
  [[nodiscard]] std::string_view withoutNeighbours(std::string_view peptide);

  /// `(Acetyl)AS(Phospho)K` of AlphaBase's `ASK`, `Acetyl@Protein_N-term;Phospho@S` and `0;2`. The C-terminus is -1.
  [[nodiscard]] std::string placeModifications(std::string_view sequence, std::string_view modifications, std::string_view sites);

  /// The probability of the least certain of the peptide's positions, from a cell such as `AS(0.9)T(0.1)K`, `AS(UniMod:21){0.9}T{0.1}K`,
  /// `AS[Phospho (STY): 90%]TK` or `S2(Phospho): 90`. A position that the cell does not mention has 0.
  [[nodiscard]] double probabilityOfSites(std::string_view cell, const ModifiedPeptide& peptide, const Modification& modification);
}
