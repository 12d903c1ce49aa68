#pragma once
// Whole studies drawn at random, as a user would hand them in: pairs, plexes, technical repeats, fractions, gaps, blanks, failed runs
// and loading errors, around a planted truth.

#include <string>
#include <vector>

namespace DiffQuant::Testing
{
  struct RandomStudy
  {
    std::string peptides;        ///< A peptide table, as CSV. The proteins are P0, P1, ...
    std::string design;          ///< Likewise. The conditions are A, B and perhaps more.
    std::vector<double> changes; ///< Of each protein, B against A, in log2.
    std::string description;
  };

  [[nodiscard]] RandomStudy drawStudy(int seed);
}
