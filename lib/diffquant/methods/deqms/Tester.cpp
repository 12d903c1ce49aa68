#include <diffquant/design/Confounding.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/methods/deqms/Tester.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/testing/AcrossPlexes.h>

#include <algorithm>

namespace DiffQuant::Deqms
{
  Tester::Tester(const ProteinData& data, const Design& model, const Contrasts& contrasts, const Eligibility& eligibility,
                 const Options& options, RunLog& log)
      : model_(model), contrasts_(contrasts), test_(options.test), counts_(data.counts), fit_of_(data.abundances.rows(), -1)
  {
    fitted_ = eligibility.proteinsToFit(contrasts, log);
    for (int fit = 0; fit < length(fitted_); ++fit) fit_of_[fitted_[fit]] = fit;
    abundances_ = data.abundances.select(fitted_, data.columns);

    const Contrasts joint = options.overall ? chooseContrasts(model.conditions, {}, model.conditions.front()) : Contrasts();
    if (options.overall) refuseConfoundedConditions(model);
    const std::vector<double> counts = pick(counts_, fitted_);
    if (model.random_subjects)
    {
      MixedStrata mixed = fitMixedStrata(abundances_, model, contrasts, data.across_plexes, counts, options, log);
      strata_ = std::move(mixed.strata);
      mixed_overall_ = std::move(mixed.overall);
      return;
    }
    auto& [fits, moderation] = strata_.emplace_back(Stratum{fitProteins(abundances_, model, contrasts, joint, log)});
    moderation = moderate(fits, counts, options.test, options.curve);
    if (data.across_plexes.empty()) return;
    const PlexEstimates found = estimateAcrossPlexes(abundances_, model, pick(contrasts, data.across_plexes),
                                                     pick(data.reference_noise, fitted_), fits.residuals, moderation.posteriors);
    for (int fit = 0; fit < length(fitted_); ++fit)
      for (int i = 0; i < found.changes.columns(); ++i)
      {
        fits.changes(fit, data.across_plexes[i]) = found.changes(fit, i);
        fits.unscaled_sds(fit, data.across_plexes[i]) = found.unscaled_sds(fit, i);
      }
  }

  TestResult Tester::test(int protein, int contrast, bool unlinked) const
  {
    const int fit = fit_of_[protein];
    const Stratum& stratum = stratumOf_(contrast);
    TestResult row = comparesTwoGroups(test_) ? compareTwoGroups_(fit, contrasts_[contrast])
                                              : testContrast(stratum.fits, stratum.moderation, fit, columnOf_(contrast));
    const bool estimable = !isMissing(row.log2fc);
    return finish_(std::move(row), stratum, fit, estimable, unlinked);
  }

  TestResult Tester::testOverall(int protein, bool unlinked) const
  {
    const int fit = fit_of_[protein];
    const Stratum& stratum = strata_.front();
    if (!model_.random_subjects)
      return finish_(testJointly(stratum.fits, stratum.moderation, fit), stratum, fit, !isMissing(stratum.fits.joint_squares[fit]),
                     unlinked);
    TestResult row = mixed_overall_[fit];
    if (unlinked) row.addFlag(Flag::UnlinkedSamples);
    return row;
  }

  TestResult Tester::compareTwoGroups_(int fit, const Contrast& contrast) const
  {
    std::vector<double> numerator;
    std::vector<double> denominator;
    for (int s = 0; s < length(model_.samples); ++s)
    {
      const double weight = contrast.weights[model_.samples[s].condition];
      if (weight > 0) numerator.push_back(abundances_(fit, s));
      if (weight < 0) denominator.push_back(abundances_(fit, s));
    }
    return testTwoGroups(numerator, denominator, test_ == ProteinTest::Student);
  }

  TestResult Tester::finish_(TestResult row, const Stratum& stratum, int fit, bool estimable, bool unlinked) const
  {
    const Variance& residual = stratum.fits.residuals[fit];
    if (!estimable) row.issue = Issue::NotEstimable;
    else if (!comparesTwoGroups(test_) && residual.df == 0) row.issue = Issue::SingleMeasurePerCondition;
    else if (test_ == ProteinTest::None) row.issue = Issue::NoTest;
    else if (row.issue == Issue::None && isMissing(row.p)) row.issue = Issue::FitFailed;
    if (unlinked) row.addFlag(Flag::UnlinkedSamples);
    if (residual.value <= stratum.moderation.zero) row.addFlag(Flag::ZeroVariance);
    return row;
  }

  std::vector<double> Tester::logOdds(int contrast, const ContrastResults& results) const
  {
    const bool applies = usesLimmaPrior(test_) && !results.contrast.isOverall();
    const Stratum& stratum = stratumOf_(contrast);
    const std::vector<double> odds =
        applies ? Deqms::logOdds(stratum.fits, stratum.moderation, columnOf_(contrast)) : std::vector<double>();
    return perProtein_([&](int fit) { return applies && !isMissing(results.tests[fitted_[fit]].p) ? odds[fit] : missing; });
  }

  Table Tester::variances(int contrast) const
  {
    const LinearFits& fits = stratumOf_(contrast).fits;
    const std::vector<Variance>& priors = stratumOf_(contrast).moderation.priors;
    const std::vector<Variance>& posteriors = stratumOf_(contrast).moderation.posteriors;
    Table table;
    table.add("count", std::vector<double>(counts_.begin(), counts_.end()));
    table.add("AveExpr", perProtein_([&](int fit) { return fits.means[fit]; }));
    table.add("variance", perProtein_([&](int fit) { return fits.residuals[fit].value; }));
    table.add("variance.df", perProtein_([&](int fit) { return fits.residuals[fit].df; }));
    table.add("prior.variance", perProtein_([&](int fit) { return priors[fit].value; }));
    table.add("prior.df", perProtein_([&](int fit) { return isMissing(priors[fit].value) ? missing : priors[fit].df; }));
    table.add("posterior.variance", perProtein_([&](int fit) { return comparesTwoGroups(test_) ? missing : posteriors[fit].value; }));
    return table;
  }

  Table Tester::diagnostics() const
  {
    const std::vector<double>& curve = moderation().count_prior.log_fitted;
    Table table = variances(0);
    table.add("curve", perProtein_([&](int fit) { return curve.empty() ? missing : std::exp(curve[fit]); }));
    if (test_ == ProteinTest::LimmaTrend) table.add("level", perProtein_([&](int fit) { return strata_.front().fits.means[fit]; }));
    return table;
  }

  std::vector<double> Tester::perProtein_(const std::function<double(int fit)>& value) const
  {
    std::vector<double> all(fit_of_.size(), missing);
    for (int fit = 0; fit < length(fitted_); ++fit) all[fitted_[fit]] = value(fit);
    return all;
  }
}
