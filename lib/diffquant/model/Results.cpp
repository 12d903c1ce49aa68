#include <diffquant/model/Results.h>
#include <diffquant/stats/Distributions.h>

#include <algorithm>

namespace DiffQuant
{
  void TestResult::setTTest(double change, double standard_error, double degrees_of_freedom)
  {
    // The quantile is the costly part, and neighbouring proteins mostly share their degrees of freedom.
    thread_local double known_df = missing;
    thread_local double quantile = missing;
    if (degrees_of_freedom != known_df) quantile = twoSidedQuantile(0.05, degrees_of_freedom);
    known_df = degrees_of_freedom;
    log2fc = change;
    se = standard_error;
    df = degrees_of_freedom;
    statistic = change / se;
    p = twoSidedP(statistic, df);
    ci_low = change - quantile * se;
    ci_high = change + quantile * se;
  }

  bool TestResult::has(Flag flag) const
  {
    return std::ranges::find(flags, flag) != flags.end();
  }

  int TestResult::absenceDirection() const
  {
    if (has(Flag::AbsentInNumerator)) return -1;
    return has(Flag::AbsentInDenominator) ? 1 : 0;
  }

  bool TestResult::lacksOneSide(const Contrast& contrast) const
  {
    return contrast.hasTwoSides() && (n_numerator == 0) != (n_denominator == 0);
  }

  std::vector<int> orderBySignificance(const Results& results, const ContrastResults& contrast)
  {
    std::vector<int> order = indices(length(contrast.tests));
    std::ranges::sort(order, {}, [&](int i) {
      return std::pair(isMissing(contrast.tests[i].p) ? infinite : contrast.tests[i].p, std::string_view(results.proteins[i].name));
    });
    return order;
  }
}
