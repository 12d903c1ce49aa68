#pragma once
// What a row of results is: a protein, a peptide or a modification site.

#include <diffquant/stats/Matrix.h>

#include <string>

namespace DiffQuant
{
  enum class RowLevel
  {
    Protein,
    Peptide,
    Site
  };

  /// "protein", "peptide" or "site": as -level spells it, and as a noun for messages.
  [[nodiscard]] std::string_view levelName(RowLevel level);

  /// How the features of an input came by their sites.
  struct SiteOrigin
  {
    std::string modification;           ///< Modification::name; empty if a table of sites does not tell.
    bool from_table = false;            ///< Another program placed the sites. Otherwise the peptides were found in -in_fasta.
    double least_probability = missing; ///< Of the localisation; missing if the input has no probabilities.
    bool in_each_sample = true;         ///< Each value had to reach it, and not only the best of its site.
  };
}
