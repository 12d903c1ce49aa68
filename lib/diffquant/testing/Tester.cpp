#include <diffquant/base/Text.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/testing/AcrossPlexes.h>
#include <diffquant/testing/OwnVariances.h>
#include <diffquant/testing/SubjectFits.h>
#include <diffquant/testing/Tester.h>

namespace DiffQuant
{
  Variance Stratum::posterior(int fit) const
  {
    const double value = posteriorVariance(residuals[fit], priors[fit]);
    return {value > zero ? value : missing, residuals[fit].df + priors[fit].df};
  }

  FittedProteins::FittedProteins(std::vector<int> fitted, int proteins) : fitted_(std::move(fitted)), fit_of_(proteins, -1)
  {
    for (int fit = 0; fit < count(); ++fit) fit_of_[fitted_[fit]] = fit;
  }

  std::vector<double> FittedProteins::perProtein(const std::function<double(int fit)>& value) const
  {
    std::vector<double> all(fit_of_.size(), missing);
    for (int fit = 0; fit < count(); ++fit) all[fitted_[fit]] = value(fit);
    return all;
  }

  TestResult testJointly(const JointFit& joint, const Stratum& stratum, int fit, double inflation)
  {
    if (isMissing(joint.mean_square)) return {.issue = Issue::NotEstimable};
    const Variance variance = stratum.posterior(fit);
    if (variance.df == 0) return {.issue = Issue::SingleMeasurePerCondition};
    const double f = joint.mean_square / variance.value / inflation;
    if (isMissing(f)) return {.issue = Issue::FitFailed};
    TestResult row{.df = variance.df, .p = fTail(f, joint.rank, variance.df), .statistic = f};
    if (stratum.residuals[fit].df == 0) row.issue = Issue::SingleMeasurePerCondition;
    return row;
  }

  Tester::Tester(TestInput input, LinearFits fits, Stratum stratum, const Moderator& moderate, RunLog& log)
      : input_(std::move(input)), fits_(std::move(fits)), fixed_(std::move(stratum))
  {
    if (input_.model.random_subjects) fitRandomSubjects_(moderate, log);
    else if (!input_.across_plexes.empty()) estimateAcrossPlexes(input_, fixed_, fits_);
    if (input_.variances == Variances::Auto) allowForUnequalVariances_(log);
  }

  void Tester::allowForUnequalVariances_(RunLog& log)
  {
    std::vector<int> larger;
    for (auto& [k, own] : findOwnVariances(*this, log))
    {
      for (int fit = 0; fit < length(own.changes); ++fit)
      {
        fits_.changes(fit, k) = own.changes[fit];
        fits_.unscaled_sds(fit, k) = own.unscaled_sds[fit];
      }
      own_strata_[k] = std::move(own.stratum);
      unpooled_.push_back(k);
      if (own.larger) larger.push_back(k);
    }
    if (larger.empty()) return;
    for (const Contrast& joint : input_.joint)
      log.warn("The test of {} assumes that all samples scatter alike, and {} shows that they do not, so its p-values may be too "
               "small. Rely on the single contrasts, which allow for that.",
               joint.option(), quoteLabels(input_.contrasts, std::span(larger).first(1)));
  }

  void Tester::describe(Paragraph& paragraph) const
  {
    const Design& model = input_.model;
    for (const Contrast& joint : input_.joint)
      paragraph.add(fmt::format("{} was tested by the corresponding F test{}.",
                                joint.isOverall() ? "Any difference among the conditions"
                                                  : "The interaction of " + join(pick(model.columns, model.naming_columns), " and "),
                                model.random_subjects ? ", without moderation" : ""));
    if (unpooled_.empty()) return;
    paragraph.add(fmt::format("The variance of {} differed from the pooled one across proteins. It was therefore estimated from each "
                              "subject's own residuals (a sandwich estimator), and moderated towards a prediction from the remaining ones.",
                              quoteLabels(input_.contrasts, unpooled_)));
  }

  void Tester::fitRandomSubjects_(const Moderator& moderate, RunLog& log)
  {
    SubjectFits mixed = fitRandomSubjects(input_, log);
    mixed_joint_ = std::move(mixed.joint);
    for (int k = 0; k < length(mixed.estimates); ++k)
    {
      std::vector<Variance> residuals;
      for (const MixedEstimate& estimate : mixed.estimates[k])
      {
        fits_.changes(length(residuals), k) = estimate.change;
        fits_.unscaled_sds(length(residuals), k) = estimate.unscaled_sd;
        residuals.push_back(input_.moderated ? estimate.variance : estimate.as_fitted);
      }
      own_strata_[k] = moderate(std::move(residuals));
    }
  }

  const Stratum& Tester::stratumOf(int contrast) const
  {
    const auto own = own_strata_.find(contrast);
    return own == own_strata_.end() ? fixed_ : own->second;
  }

  TestResult Tester::test(int fit, int contrast, double added) const
  {
    const double change = fits_.changes(fit, contrast);
    if (isMissing(change)) return {.issue = Issue::NotEstimable};
    const Stratum& stratum = stratumOf(contrast);
    const Variance variance = stratum.posterior(fit);
    if (variance.df == 0) return {.log2fc = change, .issue = Issue::SingleMeasurePerCondition};
    const double error = std::sqrt(variance.value * std::pow(fits_.unscaled_sds(fit, contrast), 2) + added);
    if (!(error > 0)) return {.log2fc = change, .issue = Issue::FitFailed};
    TestResult row;
    // As in limma, a protein without a replicate is tested against the prior alone, and the row says so.
    if (stratum.residuals[fit].df == 0) row.issue = Issue::SingleMeasurePerCondition;
    row.setTTest(change, error, std::min(variance.df, stratum.most_df));
    return row;
  }

  TestResult Tester::testJoint(int fit, int contrast, double inflation) const
  {
    const int joint = contrast - length(input_.contrasts);
    if (!input_.model.random_subjects) return testJointly(fits_.joint[joint][fit], fixed_, fit, inflation);
    TestResult row = mixed_joint_[joint].tests[fit];
    row.statistic /= inflation;
    row.p = fTail(row.statistic, mixed_joint_[joint].rank, row.df);
    return row;
  }

  Table Tester::variances(const Stratum& stratum, const FittedProteins& proteins, std::span<const double> counts) const
  {
    const std::vector<Variance>& priors = stratum.priors;
    Table table;
    table.add("count", std::vector<double>(counts.begin(), counts.end()));
    table.add("AveExpr", proteins.perProtein([&](int fit) { return mean(input_.abundances.row(fit)); }));
    table.add("variance", proteins.perProtein([&](int fit) { return stratum.residuals[fit].value; }));
    table.add("variance.df", proteins.perProtein([&](int fit) { return stratum.residuals[fit].df; }));
    table.add("prior.variance", proteins.perProtein([&](int fit) { return priors[fit].value; }));
    table.add("prior.df", proteins.perProtein([&](int fit) { return isMissing(priors[fit].value) ? missing : priors[fit].df; }));
    table.add("posterior.variance", proteins.perProtein([&](int fit) { return stratum.posterior(fit).value; }));
    return table;
  }
}
