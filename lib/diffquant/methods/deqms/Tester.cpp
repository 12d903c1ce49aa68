#include <diffquant/base/Error.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/design/ResolveDesign.h>
#include <diffquant/methods/deqms/AcrossPlexes.h>
#include <diffquant/methods/deqms/Tester.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant::Deqms
{
  Tester::Tester(const ProteinData& data, const Design& model, const Contrasts& contrasts, const Eligibility& eligibility,
                 const Options& options, const RunLog& log)
      : model_(model), contrasts_(contrasts), test_(options.test), counts_(data.counts), fit_of_(data.levels.rows(), -1)
  {
    fitted_ = indicesWhere(data.levels.rows(),
                           [&](int p) { return eligibility.conditionsMeasured(p) > 0 && eligibility.passesAny(p, contrasts); });
    if (fitted_.empty())
      throw Error(Fault::IncompatibleData, "No protein has {} values in each condition of a contrast. Lower -min_values.{}",
                  options.common.min_values, log.describeRemovals());
    for (int fit = 0; fit < length(fitted_); ++fit) fit_of_[fitted_[fit]] = fit;
    levels_ = data.levels.select(fitted_, data.columns);

    const Contrasts joint = options.overall ? chooseContrasts(model.conditions, {}, model.conditions.front()) : Contrasts();
    refuseConfounding(model, joint);
    fits_ = fitProteins(levels_, model, contrasts, joint, log);
    moderation_ = moderate(fits_, pick(counts_, fitted_), options.test, options.curve);
    if (!data.across_plexes.empty())
      estimateAcrossPlexes(levels_, model, contrasts, data.across_plexes, pick(data.reference_noise, fitted_), moderation_, fits_);
  }

  TestResult Tester::test(int protein, int contrast, bool unlinked) const
  {
    const int fit = fit_of_[protein];
    TestResult row =
        comparesTwoGroups(test_) ? compareTwoGroups_(fit, contrasts_[contrast]) : testContrast(fits_, moderation_, fit, contrast);
    const bool estimable = !isMissing(row.log2fc);
    return finish_(std::move(row), fit, estimable, unlinked);
  }

  TestResult Tester::testOverall(int protein, bool unlinked) const
  {
    const int fit = fit_of_[protein];
    return finish_(testJointly(fits_, moderation_, fit), fit, !isMissing(fits_.joint_squares[fit]), unlinked);
  }

  TestResult Tester::compareTwoGroups_(int fit, const Contrast& contrast) const
  {
    std::vector<double> numerator;
    std::vector<double> denominator;
    for (int s = 0; s < length(model_.samples); ++s)
    {
      const double weight = contrast.weights[model_.samples[s].condition];
      if (weight > 0) numerator.push_back(levels_(fit, s));
      if (weight < 0) denominator.push_back(levels_(fit, s));
    }
    return testTwoGroups(numerator, denominator, test_ == ProteinTest::Student);
  }

  TestResult Tester::finish_(TestResult row, int fit, bool estimable, bool unlinked) const
  {
    if (!estimable) row.issue = Issue::NotEstimable;
    else if (!comparesTwoGroups(test_) && fits_.residuals[fit].df == 0) row.issue = Issue::SingleMeasurePerCondition;
    else if (row.issue == Issue::None && isMissing(row.p)) row.issue = Issue::FitFailed;
    if (unlinked) row.addFlag("unlinkedSamples");
    if (fits_.residuals[fit].value <= moderation_.zero) row.addFlag("zeroVariance");
    return row;
  }

  std::vector<double> Tester::logOdds(int contrast, const ContrastResults& results) const
  {
    const bool applies = usesLimmaPrior(test_) && !results.contrast.isOverall();
    const std::vector<double> odds = applies ? Deqms::logOdds(fits_, moderation_, contrast) : std::vector<double>();
    return perProtein_([&](int fit) { return applies && !isMissing(results.tests[fitted_[fit]].p) ? odds[fit] : missing; });
  }

  Table Tester::variances() const
  {
    const std::vector<Variance>& priors = moderation_.priors;
    Table table;
    table.add("count", std::vector<double>(counts_.begin(), counts_.end()));
    table.add("AveExpr", perProtein_([&](int fit) { return fits_.means[fit]; }));
    table.add("variance", perProtein_([&](int fit) { return fits_.residuals[fit].value; }));
    table.add("variance.df", perProtein_([&](int fit) { return fits_.residuals[fit].df; }));
    table.add("prior.variance", perProtein_([&](int fit) { return priors[fit].value; }));
    table.add("prior.df", perProtein_([&](int fit) { return isMissing(priors[fit].value) ? missing : priors[fit].df; }));
    table.add("posterior.variance",
              perProtein_([&](int fit) { return comparesTwoGroups(test_) ? missing : moderation_.posteriors[fit].value; }));
    return table;
  }

  Table Tester::diagnostics() const
  {
    const std::vector<double>& curve = moderation_.count_prior.log_fitted;
    Table table = variances();
    table.add("curve", perProtein_([&](int fit) { return curve.empty() ? missing : std::exp(curve[fit]); }));
    if (test_ == ProteinTest::LimmaTrend) table.add("level", perProtein_([&](int fit) { return fits_.means[fit]; }));
    return table;
  }

  std::vector<double> Tester::perProtein_(const std::function<double(int fit)>& value) const
  {
    std::vector<double> all(fit_of_.size(), missing);
    for (int fit = 0; fit < length(fitted_); ++fit) all[fitted_[fit]] = value(fit);
    return all;
  }
}
