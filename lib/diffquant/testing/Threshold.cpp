#include <diffquant/base/Error.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/testing/ResultsBuilder.h>
#include <diffquant/testing/Threshold.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    Reference thresholdPaper()
    {
      return {.label = "McCarthy and Smyth 2009",
              .authors = "McCarthy DJ, Smyth GK",
              .title = "Testing significance relative to a fold-change threshold is a TREAT",
              .source = "Bioinformatics. 2009; 25, 6: 765-771",
              .doi = "10.1093/bioinformatics/btp053"};
    }

    double upperTail(double t, double df)
    {
      return t < 0 ? 1 - twoSidedP(t, df) / 2 : twoSidedP(t, df) / 2;
    }
  }

  void testAgainstThreshold(TestResult& row, double min_log2fc)
  {
    if (isMissing(row.p)) return;
    // The null hypothesis now holds changes. A method whose error grows with the change has allowed for that in its interval.
    const double se = std::max(row.se, (row.ci_high - row.ci_low) / (2 * twoSidedQuantile(0.05, row.df)));
    const double beyond = (std::abs(row.log2fc) - min_log2fc) / se;
    const double p = upperTail(beyond, row.df) + upperTail((std::abs(row.log2fc) + min_log2fc) / se, row.df);
    row.p = std::clamp(p, row.p, 1.0); // a test of ranks may be less sure than its standard error that there is any change
    row.statistic = beyond > 0 ? std::copysign(beyond, row.log2fc) : 0;
  }

  void testAgainstThreshold(Results& results, double min_log2fc)
  {
    if (min_log2fc == 0) return;
    for (ContrastResults& contrast : results.contrasts)
    {
      parallelFor(length(contrast.tests), [&](int i) { testAgainstThreshold(contrast.tests[i], min_log2fc); });
      adjustPValues(contrast.tests);
    }
    results.min_log2fc = min_log2fc;
    results.description.add(fmt::format("The p-values are those of the test that the log2 fold change exceeds {:g} in size (TREAT; {}).",
                                        min_log2fc, results.description.cite(thresholdPaper())));
  }
}
