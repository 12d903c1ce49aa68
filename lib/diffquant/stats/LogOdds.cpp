#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/LimmaPriors.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr double changed_share = 0.01;

    /// The unscaled variance of the true changes, from how far the largest statistics exceed what their ranks imply.
    double varianceOfChanges(std::span<const ModeratedT> tests, double typical_prior)
    {
      std::vector<std::pair<double, const ModeratedT*>> ranked;
      double df = 0;
      for (const ModeratedT& test : tests)
      {
        if (isMissing(test.t)) continue;
        ranked.emplace_back(twoSidedP(test.t, test.df), &test);
        df = std::max(df, test.df);
      }
      std::ranges::sort(ranked, {}, [](const auto& each) { return std::pair(each.first, -std::abs(each.second->t)); });
      const int top = (length(ranked) + 199) / 200;
      const double share = std::max(static_cast<double>(top) / length(ranked), changed_share);
      std::vector<double> variances;
      for (int i = 0; i < top; ++i)
      {
        const auto [p, test] = ranked[i];
        const double t = test->df == df || p == 0 ? std::abs(test->t) : twoSidedQuantile(p, df);
        const double target = ((i + 0.5) / length(ranked) - (1 - share) * p) / share;
        const double variance = target > p ? std::pow(test->unscaled_sd, 2) * (std::pow(t / twoSidedQuantile(target, df), 2) - 1) : 0;
        variances.push_back(std::clamp(variance, 0.01 / typical_prior, 16 / typical_prior));
      }
      return mean(variances);
    }
  }

  std::vector<double> logOdds(std::span<const ModeratedT> tests, std::span<const Variance> priors)
  {
    std::vector<double> values;
    for (const Variance& prior : priors) values.push_back(prior.value);
    const double changes = varianceOfChanges(tests, median(values));
    std::vector<double> odds;
    for (int i = 0; i < length(tests); ++i)
    {
      const ModeratedT& test = tests[i];
      const double ratio = 1 + changes / (test.unscaled_sd * test.unscaled_sd);
      const double square = test.t * test.t;
      const double evidence =
          priors[i].df > 1e6 ? square * (1 - 1 / ratio) : (1 + test.df) * std::log((square + test.df) / (square / ratio + test.df));
      odds.push_back(std::log(changed_share / (1 - changed_share)) + (evidence - std::log(ratio)) / 2);
    }
    return odds;
  }
}
