#include <diffquant/model/Results.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>

#include <algorithm>

namespace DiffQuant
{
  void TestResult::setTTest(double change, double standard_error, double degrees_of_freedom)
  {
    // The quantile is the costly part, and neighbouring proteins mostly share their degrees of freedom.
    thread_local double known_df = missing;
    thread_local double quantile = missing;
    if (degrees_of_freedom != known_df) quantile = twoSidedQuantile(0.05, known_df = degrees_of_freedom);
    log2fc = change;
    se = standard_error;
    df = degrees_of_freedom;
    statistic = change / se;
    p = twoSidedP(statistic, df);
    ci_low = change - quantile * se;
    ci_high = change + quantile * se;
  }

  void TestResult::countSides(std::span<const double> values, const Design& design, const Contrast& contrast)
  {
    n_numerator = n_denominator = 0;
    for (int s = 0; s < length(values); ++s)
    {
      const int condition = design.samples[s].condition;
      if (condition < 0 || isMissing(values[s])) continue;
      if (contrast.weights[condition] > 0) ++n_numerator;
      if (contrast.weights[condition] < 0) ++n_denominator;
    }
  }

  Issue TestResult::missingSides() const
  {
    if (n_numerator == 0 && n_denominator == 0) return Issue::CompleteMissing;
    return n_numerator == 0 || n_denominator == 0 ? Issue::OneConditionMissing : Issue::None;
  }

  void TestResult::addFlag(std::string_view flag)
  {
    flags.append(flags.empty() ? "" : ";").append(flag);
  }

  void ContrastResults::adjust()
  {
    std::vector<double> p;
    p.reserve(tests.size());
    for (const TestResult& test : tests) p.push_back(test.p);
    const std::vector<double> adjusted = adjustBenjaminiHochberg(p);
    for (std::size_t i = 0; i < tests.size(); ++i) tests[i].adjusted_p = adjusted[i];
  }

  std::vector<int> orderBySignificance(const Results& results, const ContrastResults& contrast)
  {
    std::vector<int> order = indices(length(contrast.tests));
    std::ranges::sort(order, {}, [&](int i) {
      return std::pair(isMissing(contrast.tests[i].p) ? infinite : contrast.tests[i].p, std::string_view(results.proteins[i].name));
    });
    return order;
  }

  std::vector<ResultProtein> listGroups(const Catalog& catalog)
  {
    std::vector<ResultProtein> proteins;
    proteins.reserve(catalog.groups.size());
    for (int g = 0; g < length(catalog.groups); ++g)
    {
      ProteinAnnotation annotation = catalog.annotate(catalog.groups[g].members);
      proteins.push_back({catalog.groups[g].name, std::move(annotation.gene), std::move(annotation.description), 0, {g}});
    }
    return proteins;
  }
}
