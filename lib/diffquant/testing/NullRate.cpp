#include <diffquant/base/Text.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/testing/NullRate.h>

#include <fmt/format.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr double alpha = 0.01;
    // In percent of the p-values, where 1 is right.
    constexpr double tolerated = 1.2;     ///< The test fails if it is surely above this,
    constexpr double excluded = 2;        ///< and holds if it is surely below this.
    constexpr double least_scatter = 0.7; ///< From split to split, because proteins vary together. A few splits cannot show it.
  }

  void NullRate::add(std::span<const TestResult> tests, double most_independent)
  {
    most_independent_ = std::min(most_independent_, most_independent);
    RunningMean share;
    for (const TestResult& test : tests)
    {
      if (isMissing(test.p)) continue;
      share.add(test.p < alpha ? 100 : 0);
      ++bins_[std::min(static_cast<int>(test.p * length(bins_)), length(bins_) - 1)];
    }
    if (share.count == 0) return;
    tested_ += share.count;
    shares_.push_back(share.value());
    calls_.push_back(static_cast<double>(std::ranges::count_if(tests, [&](const TestResult& test) { return test.adjusted_p < fdr_; })));
  }

  double NullRate::percent() const
  {
    return mean(shares_);
  }

  double NullRate::margin_() const
  {
    const double binomial = 1e4 * alpha * (1 - alpha) * splits() / tested_;
    return 2 * std::sqrt(std::fmax(variance(shares_), least_scatter * least_scatter + binomial) / std::fmin(splits(), most_independent_));
  }

  NullRate::Verdict NullRate::verdict() const
  {
    if (percent() - margin_() > tolerated) return Verdict::Fails;
    return percent() + margin_() < excluded ? Verdict::Holds : Verdict::Undecided;
  }

  std::string NullRate::describe() const
  {
    return fmt::format("in {}, {:.2f} % of the p-values were below 0.01 (give or take {:.2f}), where 1 % is right. At {:g} % "
                       "FDR, {} of the splits had false discoveries, and a split had {:.1f} on average.",
                       countedNoun(splits(), "null split"), percent(), margin_(), 100 * fdr_, splits() - std::ranges::count(calls_, 0),
                       mean(calls_));
  }

  Table NullRate::histogram() const
  {
    Table table;
    table.addEach("share", length(bins_), [&](int b) { return bins_[b] / tested_; });
    return table;
  }
}
