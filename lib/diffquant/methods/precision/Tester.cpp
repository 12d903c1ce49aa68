#include <diffquant/base/Error.h>
#include <diffquant/methods/precision/DropoutSurvey.h>
#include <diffquant/methods/precision/Tester.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/RegressionPrior.h>
#include <diffquant/testing/AcrossPlexes.h>
#include <diffquant/testing/SubjectFits.h>

#include <utility>

namespace DiffQuant::Precision
{
  namespace
  {
    using Predictors = std::array<double, 8>;

    /// Among the samples of the conditions in which it has a value.
    double shareMissing(const Design& model, const ProteinFit& protein)
    {
      const auto samples = std::ranges::count_if(model.samples, [&](const Sample& each) { return protein.valuesIn(each.condition) > 0; });
      return 1 - countPresent(protein.abundances().values) / static_cast<double>(samples);
    }

    /// What a protein's variance may depend on, the most telling first. A strong protein with gaps is one that comes and goes.
    Predictors predictorsOf(const AbundanceData& data, const ProteinFit& protein)
    {
      const double count = std::fmax(1, data.counts[protein.number()]);
      const double intensity = data.abundances.intensity(protein.number());
      const double gaps = shareMissing(data.model, protein);
      return {1,
              std::log(protein.abundances().expected),
              std::log(count),
              intensity,
              gaps,
              count < 2 ? 1.0 : 0.0,
              intensity * intensity,
              gaps * intensity};
    }

    std::vector<int> evenSurvey(const std::vector<int>& proteins, int samples)
    {
      return evenSelection(proteins, std::clamp(100'000 / samples, 500, 3000));
    }

    Contrasts withoutOverall(Contrasts contrasts)
    {
      std::erase_if(contrasts, std::mem_fn(&Contrast::isOverall));
      return contrasts;
    }
  }

  Variance Tester::Stratum::posterior(int protein) const
  {
    return {posteriorVariance(residuals[protein], priors[protein]), residuals[protein].df + priors[protein].df};
  }

  Tester::Tester(const AbundanceData& data, const Contrasts& contrasts, const Eligibility& eligibility, const Ingredients& ingredients,
                 RunLog& log)
      : data_(data), contrasts_(contrasts), eligibility_(eligibility), fitted_(eligibility.proteinsToFit(contrasts, log)),
        surveyed_(evenSurvey(fitted_, data.x.rows())), weights_(data, surveyed_, ingredients),
        predictors_(eligibility.proteins(), std::tuple_size_v<Predictors>, 0), changes_(eligibility.proteins()),
        unexplained_gaps_(eligibility.proteins())
  {
    fitPriors_();
    findChanges_(ingredients, log);
    if (data.model.random_subjects) fitRandomSubjects_(log);
    else if (!data.across_plexes.empty()) compareAcrossPlexes_();
    for (int k = 0; k < length(contrasts); ++k) heterogeneities_.push_back(usualHeterogeneity_(k));
  }

  void Tester::fitPriors_()
  {
    fixed_.residuals.resize(changes_.size());
    parallelFor(length(fitted_), [&](int f) {
      const int protein = fitted_[f];
      const ProteinFit fit(data_, protein, weights_.weigh(protein));
      fixed_.residuals[protein] = fit.residual();
      std::ranges::copy(predictorsOf(data_, fit), predictors_.row(protein).begin());
    });
    requireReplicates(fixed_.residuals);
    fixed_.priors = fitRegressionPrior(fixed_.residuals, predictors_);
    if (isMissing(fixed_.priors.front().value)) refuseIdenticalReplicates();
  }

  void Tester::findChanges_(const Ingredients& ingredients, const RunLog& log)
  {
    const DropoutSurvey dropouts(data_, weights_, surveyed_, fixed_.priors);
    const ChangeFinder finder(data_, contrasts_, ingredients);
    log.forEach("Fitting", length(fitted_), [&](int f) {
      const int protein = fitted_[f];
      ProteinFit fit(data_, protein, weights_.weigh(protein));
      fit.censor(fixed_.priors[protein], dropouts.priorOf(protein));
      fixed_.residuals[protein] = fit.residual();
      unexplained_gaps_[protein] = static_cast<char>(fit.hasUnexplainedGaps());
      changes_[protein] = finder.find(fit, fixed_.posterior(protein), dropouts.priorOf(protein));
    });
  }

  void Tester::compareAcrossPlexes_()
  {
    // These fits are not weighted, so their abundances have the mean of the variances.
    std::vector<Variance> residuals(fitted_.size());
    std::vector<Variance> posteriors(fitted_.size());
    std::vector<double> factors(fitted_.size());
    parallelFor(length(fitted_), [&](int f) {
      WeightedAbundances abundances = weights_.weigh(fitted_[f]);
      RunningMean factor;
      for (double& weight : abundances.weights)
        if (weight > 0) factor.add(1 / std::exchange(weight, 1));
      factors[f] = factor.value();
      residuals[f] = ProteinFit(data_, fitted_[f], std::move(abundances)).residual();
      posteriors[f].value = factors[f] * fixed_.posterior(fitted_[f]).value;
    });
    const PlexEstimates found =
        estimateAcrossPlexes(data_.quantities.abundances.select(fitted_, data_.samples), data_.model, pick(contrasts_, data_.across_plexes),
                             pick(data_.reference_noise, fitted_), residuals, posteriors);
    for (int f = 0; f < length(fitted_); ++f)
      for (int i = 0; i < found.changes.columns(); ++i)
        changes_[fitted_[f]][data_.across_plexes[i]] = {found.changes(f, i), factors[f] * std::pow(found.unscaled_sds(f, i), 2)};
  }

  void Tester::fitRandomSubjects_(RunLog& log)
  {
    Matrix weights(length(fitted_), data_.x.rows());
    parallelFor(weights.rows(), [&](int f) { std::ranges::copy(weights_.weigh(fitted_[f]).weights, weights.row(f).begin()); });
    const SubjectFits fits = fitRandomSubjects({data_.quantities.abundances.select(fitted_, data_.samples), weights}, data_.model,
                                               withoutOverall(contrasts_), data_.across_plexes, contrasts_.back().isOverall(), log);
    mixed_overall_.resize(changes_.size());
    for (int f = 0; f < length(fits.overall); ++f) mixed_overall_[fitted_[f]] = fits.overall[f];
    for (int k = 0; k < length(fits.estimates); ++k)
    {
      Stratum& stratum = mixed_.emplace_back(Stratum{std::vector<Variance>(changes_.size())});
      for (int f = 0; f < length(fitted_); ++f)
      {
        const MixedEstimate& estimate = fits.estimates[k][f];
        stratum.residuals[fitted_[f]] = estimate.variance;
        changes_[fitted_[f]][k].value = estimate.change;
        changes_[fitted_[f]][k].unscaled_variance = estimate.unscaled_sd * estimate.unscaled_sd;
      }
      stratum.priors = fitRegressionPrior(stratum.residuals, predictors_);
    }
  }

  double Tester::usualHeterogeneity_(int contrast) const
  {
    IonErrors all;
    for (const int protein : fitted_) all.add(changes_[protein][contrast].of_ions);
    return all.heterogeneity.df > 0 ? all.heterogeneity.value : data_.abundances.calibration().model.dispersion;
  }

  double Tester::ionVariance_(int protein, int contrast) const
  {
    return changes_[protein][contrast].of_ions.addedVariance(heterogeneities_[contrast], data_.abundances.calibration().model.dispersion);
  }

  TestResult Tester::test(int protein, int contrast) const
  {
    TestResult row = contrasts_[contrast].isOverall() ? testOverall_(protein, contrast) : testContrast_(protein, contrast);
    if (data_.abundances.hasStrays(protein)) row.addFlag(Flag::StrayIons);
    if (unexplained_gaps_[protein] != 0) row.addFlag(Flag::UnexplainedGaps);
    if (fixed_.residuals[protein].value <= 1e-12 * fixed_.priors[protein].value) row.addFlag(Flag::ZeroVariance);
    return row;
  }

  TestResult Tester::testContrast_(int protein, int contrast) const
  {
    const Change& change = changes_[protein][contrast];
    if (change.absence) return *change.absence;
    if (isMissing(change.value)) return {.issue = Issue::NotEstimable};
    const Variance variance = stratumOf_(contrast).posterior(protein);
    if (variance.df == 0) return {.log2fc = change.value, .issue = Issue::SingleMeasurePerCondition};
    const double error = std::sqrt(variance.value * change.unscaled_variance + ionVariance_(protein, contrast) + change.of_depth);
    if (!(error > 0)) return {.log2fc = change.value, .issue = Issue::FitFailed};
    TestResult row;
    row.setTTest(change.value, error, variance.df);
    return row;
  }

  TestResult Tester::testOverall_(int protein, int contrast) const
  {
    const Change& change = changes_[protein][contrast];
    const Variance variance = fixed_.posterior(protein);
    const double added = ionVariance_(protein, contrast) + change.of_depth;
    TestResult row{.issue = Issue::NotEstimable};
    if (data_.model.random_subjects) row = mixed_overall_[protein];
    else if (change.rank > 0 && variance.df > 0) row = {.df = variance.df, .statistic = change.mean_square / variance.value};
    if (!isMissing(row.statistic))
    {
      row.statistic /= change.rank > 0 ? 1 + added / (variance.value * change.unscaled_variance) : 1;
      row.p = fTail(row.statistic, eligibility_.conditionsMeasured(protein) - 1, row.df);
    }
    if (!change.absence) return row;
    // Bonferroni's bound over the absent conditions and the F test of the others.
    const int tests = length(data_.model.conditions) - eligibility_.conditionsMeasured(protein) + (isMissing(row.p) ? 0 : 1);
    if (!(row.p < change.absence->p)) row = {.p = change.absence->p, .flags = {Flag::AbsentInNumerator}};
    row.p = std::min(1.0, tests * row.p);
    return row;
  }

  Table Tester::variances(int contrast) const
  {
    const Stratum& stratum = stratumOf_(contrast);
    Table table;
    const auto add = [&](std::string name, const std::function<double(int)>& value) {
      table.addEach(std::move(name), length(changes_), [&](int p) { return changes_[p].empty() ? missing : value(p); });
    };
    const auto error = [&](int p, double variance) { return isMissing(changes_[p][contrast].value) ? missing : std::sqrt(variance); };
    table.add("count", std::vector<double>(data_.counts.begin(), data_.counts.end()));
    add("AveExpr", [&](int p) { return mean(pick(data_.quantities.abundances.row(p), data_.samples)); });
    add("variance", [&](int p) { return stratum.residuals[p].value; });
    add("variance.df", [&](int p) { return stratum.residuals[p].df; });
    add("prior.variance", [&](int p) { return stratum.priors[p].value; });
    add("prior.df", [&](int p) { return stratum.priors[p].df; });
    add("posterior.variance", [&](int p) { return stratum.posterior(p).value; });
    add("SE.ions", [&](int p) { return error(p, ionVariance_(p, contrast)); });
    add("SE.depth", [&](int p) { return error(p, changes_[p][contrast].of_depth); });
    return table;
  }
}
