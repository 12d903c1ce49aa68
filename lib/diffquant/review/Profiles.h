#pragma once
// The significant proteins of a study with several conditions, sorted by the course that they take.

#include <diffquant/model/Results.h>

namespace DiffQuant
{
  struct ClusteredProfiles
  {
    std::vector<int> conditions; ///< Those that some contrast compares.
    int significant = 0;         ///< The proteins that qualify.
    std::vector<int> proteins;   ///< In the order of the tree. Fewer than `significant` if these would take too long.
    std::vector<int> cuts;       ///< See Dendrogram.
    Matrix means;                ///< Proteins by conditions: the mean log2 abundances, or missing.
    /// The same as z-scores. A condition without a value counts as half the lowest if a test rests on that, else as the mean.
    Matrix scores;
  };

  /// Which proteins qualify. Slopes do not count.
  enum class Evidence
  {
    AnyContrast, ///< Those significant in one. With many contrasts, far more of these are false than the FDR says.
    AllTogether  ///< Those of them that also pass the FDR among proteins, with each one's p-values combined by Simes's rule.
  };

  /// `abundances` are proteins by the tested samples. The result is empty for fewer than three conditions.
  [[nodiscard]] ClusteredProfiles clusterProfiles(const Results& results, const Matrix& abundances, double fdr, Evidence needed);
}
