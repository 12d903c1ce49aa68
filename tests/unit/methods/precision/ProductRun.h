#pragma once
// PrecisionQuant's analysis of a study, and its stages in the terms of the plain reference. The only place where the two meet.

#include "GappyStudies.h"
#include "PlainCensoring.h"

#include <diffquant/model/Results.h>

namespace DiffQuant::Testing
{
  struct ProductRun
  {
    Results results;
    Plain::Study study; ///< With the product's fits of the ions, and without the values that it took for strays.
    std::vector<Plain::VectorXd> weights;
    Plain::Dropouts dropouts;

    [[nodiscard]] const TestResult& test(int protein) const { return results.contrasts.front().tests[protein]; }
    [[nodiscard]] double column(std::string_view name, int protein) const { return results.contrasts.front().extra[name].numbers[protein]; }
  };

  /// B against A, with -normalization none and -variances equal: both are shared with other tools, and tested apart.
  [[nodiscard]] ProductRun runProduct(const GappyPlan& plan);
}
