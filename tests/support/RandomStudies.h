#pragma once
// Whole studies drawn at random, as a user would hand them in: pairs, plexes, technical repeats, fractions, gaps, blanks, failed runs,
// loading errors, groups of unequal size and variance, drifting subjects and other tissues, around a planted truth.

#include <set>
#include <string>
#include <vector>

namespace DiffQuant::Testing
{
  /// What was planted to make a study harder than the textbook's.
  enum class Hazard
  {
    Blank,
    FailedRun,
    Placeholders,
    TechnicalReplicatesAlone,
    ConfoundedPlexes,
    UnequalVariances,
    Drift,
    UnlikeConditions
  };

  struct RandomStudy
  {
    std::string peptides;        ///< A peptide table, as CSV. The proteins are P0, P1, ...
    std::string design;          ///< Likewise. The conditions are A, B and perhaps more.
    std::vector<double> changes; ///< Of each protein, B against A, in log2.
    std::set<Hazard> hazards;
    std::string description;
  };

  [[nodiscard]] RandomStudy drawStudy(int seed);
}
