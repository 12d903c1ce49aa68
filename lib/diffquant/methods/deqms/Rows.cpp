#include <diffquant/design/JointTests.h>
#include <diffquant/methods/deqms/Rows.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant::Deqms
{
  Rows::Rows(FittedProteins proteins, TestInput input, std::span<const double> counts, const Options& options, RunLog& log)
      : proteins_(std::move(proteins)), test_(options.test), counts_(counts), tester_(fit_(std::move(input), options.curve, log))
  {}

  Tester Rows::fit_(TestInput input, CountCurve curve, RunLog& log)
  {
    const std::vector<double> counts = pick(counts_, proteins_.list());
    std::vector<double> means(counts.size());
    for (int fit = 0; fit < length(means); ++fit) means[fit] = mean(input.abundances.row(fit));
    const Moderator moderator = [&](const std::vector<Variance>& residuals) {
      Moderation moderation = moderate(residuals, means, counts, test_, curve);
      if (first_.stratum.priors.empty()) first_ = moderation;
      return std::move(moderation.stratum);
    };

    const Design& model = input.model;
    std::vector<Contrasts> joint;
    joint.reserve(input.joint.size());
    for (const Contrast& each : input.joint) joint.push_back(partsOfJointTest(each, model));
    LinearFits fits = model.random_subjects ? LinearFits(proteins_.count(), length(input.contrasts))
                                            : fitProteins(input.abundances, model, input.contrasts, joint, log);
    Stratum stratum = model.random_subjects ? Stratum() : moderator(fits.residuals);
    input.moderated = test_ != ProteinTest::Anova;
    return {std::move(input), std::move(fits), std::move(stratum), moderator, log};
  }

  TestResult Rows::test(int protein, int contrast) const
  {
    const int fit = proteins_.fitOf(protein);
    const TestInput& input = tester_.input();
    const bool joint = contrast >= length(input.contrasts);
    if (joint && input.model.random_subjects) return tester_.testJoint(fit, contrast);

    TestResult row = joint                      ? tester_.testJoint(fit, contrast)
                     : comparesTwoGroups(test_) ? compareTwoGroups_(fit, input.contrasts[contrast])
                                                : tester_.test(fit, contrast);
    if (row.issue == Issue::NotEstimable) return row;
    // limma tests a protein without a replicate against the prior alone, and the row says so.
    if (!comparesTwoGroups(test_) && shownStratum_(contrast).residuals[fit].df == 0) row.issue = Issue::SingleMeasurePerCondition;
    else if (test_ == ProteinTest::None) row = {.log2fc = row.log2fc, .issue = Issue::NoTest};
    return row;
  }

  bool Rows::hasZeroVariance(int protein, int contrast) const
  {
    const Stratum& stratum = shownStratum_(contrast);
    return stratum.residuals[proteins_.fitOf(protein)].value <= stratum.zero;
  }

  TestResult Rows::compareTwoGroups_(int fit, const Contrast& contrast) const
  {
    const TestInput& input = tester_.input();
    std::vector<double> numerator;
    std::vector<double> denominator;
    for (int s = 0; s < length(input.model.samples); ++s)
    {
      const double weight = contrast.weights[input.model.samples[s].condition];
      if (weight > 0) numerator.push_back(input.abundances(fit, s));
      if (weight < 0) denominator.push_back(input.abundances(fit, s));
    }
    TestResult row = testTwoGroups(numerator, denominator, test_ == ProteinTest::Student);
    if (row.issue == Issue::None && isMissing(row.p)) row.issue = Issue::FitFailed;
    return row;
  }

  const Stratum& Rows::shownStratum_(int contrast) const
  {
    return contrast < length(tester_.input().contrasts) ? tester_.stratumOf(contrast) : first_.stratum;
  }

  Table Rows::variances_(const Stratum& stratum) const
  {
    Table table = tester_.variances(stratum, proteins_, counts_);
    if (comparesTwoGroups(test_) || test_ == ProteinTest::None) std::ranges::fill(table.columns.back().numbers, missing); // no posterior
    return table;
  }

  Table Rows::columns(int contrast, const ContrastResults& results) const
  {
    Table table = variances_(shownStratum_(contrast));
    const bool has_odds = usesLimmaPrior(test_) && !results.contrast.isJoint();
    const std::vector<double> odds = has_odds ? logOdds(tester_.fits(), tester_.stratumOf(contrast), contrast) : std::vector<double>();
    const auto is_tested = [&](int fit) { return !isMissing(results.tests[proteins_.list()[fit]].p); };
    table.add("B", proteins_.perProtein([&](int fit) { return has_odds && is_tested(fit) ? odds[fit] : missing; }));
    return table;
  }

  Table Rows::diagnostics() const
  {
    const std::vector<double>& curve = first_.count_prior.log_fitted;
    Table table = variances_(first_.stratum);
    table.add("curve", proteins_.perProtein([&](int fit) { return curve.empty() ? missing : std::exp(curve[fit]); }));
    if (test_ == ProteinTest::LimmaTrend) table.add("level", table["AveExpr"].numbers);
    return table;
  }
}
