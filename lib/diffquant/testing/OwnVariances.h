#pragma once
// -variances auto: a contrast whose variance is not what the pooled one says gets a stratum of its own, from the sandwich.

#include <diffquant/testing/Tester.h>

namespace DiffQuant
{
  /// What replaces the estimates and the stratum of one contrast. The lists are by fit.
  struct OwnVariance
  {
    std::vector<double> changes;
    std::vector<double> unscaled_sds;
    Stratum stratum;
    std::vector<double> factors; ///< See ContrastSurvey::groupFactors.
    bool larger = false;         ///< Than the pooled variance says.
  };

  /// By contrast, for those that need it. Tells the user what was chosen.
  [[nodiscard]] std::map<int, OwnVariance> findOwnVariances(const Tester& pooled, RunLog& log);
}
