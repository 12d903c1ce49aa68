#include <diffquant/design/JointTests.h>
#include <diffquant/methods/precision/DropoutSurvey.h>
#include <diffquant/methods/precision/Rows.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/RegressionPrior.h>

#include <algorithm>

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

    /// Part of any error is the same in all replicates, such as interference, and it does not shrink with their scatter. It would pass
    /// for a change in the most precise proteins, so no prior lies below that of the most precise third.
    std::vector<Variance> fitPriors(std::span<const Variance> residuals, const Matrix& predictors)
    {
      std::vector<Variance> priors = fitRegressionPrior(residuals, predictors);
      if (isMissing(priors.front().value)) return priors;
      std::vector<double> values;
      values.reserve(priors.size());
      for (const Variance& prior : priors) values.push_back(prior.value);
      std::ranges::sort(values);
      const double floor = quantileOfSorted(values, 1.0 / 3);
      for (Variance& prior : priors) prior.value = std::max(prior.value, floor);
      return priors;
    }

    std::vector<int> evenSurvey(const std::vector<int>& proteins, int samples)
    {
      return evenSelection(proteins, std::clamp(20'000 / samples, 200, 3000));
    }
  }

  Rows::Rows(const AbundanceData& data, const Contrasts& contrasts, const Eligibility& eligibility, const Ingredients& ingredients,
             RunLog& log)
      : data_(data), contrasts_(contrasts), eligibility_(eligibility),
        proteins_(eligibility.proteinsToFit(contrasts, log), eligibility.proteins()),
        surveyed_(evenSurvey(indices(proteins_.count()), data.x.rows())), weights_(data, pick(proteins_.list(), surveyed_), ingredients),
        predictors_(proteins_.count(), std::tuple_size_v<Predictors>, 0), changes_(proteins_.count()), flags_(proteins_.count()),
        tester_(fit_(ingredients, log))
  {
    for (int k = 0; k < length(contrasts); ++k)
    {
      heterogeneities_.push_back(usualHeterogeneity_(k));
      usual_odds_.push_back(usualOdds_(k));
    }
  }

  Tester Rows::fit_(const Ingredients& ingredients, RunLog& log)
  {
    TestInput input{.model = data_.model,
                    .contrasts = withoutJointTests(contrasts_),
                    .joint = jointTestsAmong(contrasts_),
                    .abundances = data_.quantities.abundances.select(proteins_.list(), data_.samples),
                    .weights = Matrix(proteins_.count(), data_.x.rows()),
                    .across_plexes = data_.across_plexes,
                    .reference_noise = pick(data_.reference_noise, proteins_.list()),
                    .variances = ingredients.variances};
    Stratum stratum = fitPriors_(input);
    LinearFits fits = findChanges_(stratum, ingredients, log);
    const Moderator moderator = [&](const std::vector<Variance>& residuals) {
      return Stratum{residuals, fitPriors(residuals, predictors_)};
    };
    return {std::move(input), std::move(fits), std::move(stratum), moderator, log};
  }

  Stratum Rows::fitPriors_(TestInput& input)
  {
    Stratum stratum{std::vector<Variance>(proteins_.count())};
    parallelFor(proteins_.count(), [&](int f) {
      const int protein = proteins_.list()[f];
      const ProteinFit fit(data_, protein, weights_.weigh(protein));
      stratum.residuals[f] = fit.residual();
      std::ranges::copy(fit.abundances().weights, input.weights.row(f).begin());
      std::ranges::copy(predictorsOf(data_, fit), predictors_.row(f).begin());
    });
    requireReplicates(stratum.residuals);
    stratum.priors = fitPriors(stratum.residuals, predictors_);
    if (isMissing(stratum.priors.front().value)) refuseIdenticalReplicates();
    return stratum;
  }

  LinearFits Rows::findChanges_(Stratum& stratum, const Ingredients& ingredients, const RunLog& log)
  {
    const DropoutSurvey dropouts(data_, weights_, pick(proteins_.list(), surveyed_), pick(stratum.priors, surveyed_));
    const ChangeFinder finder(data_, contrasts_, ingredients);
    const int joint_tests = length(jointTestsAmong(contrasts_));
    LinearFits fits(proteins_.count(), length(contrasts_), joint_tests);
    log.forEach("Fitting", proteins_.count(), [&](int f) {
      const int protein = proteins_.list()[f];
      ProteinFit fit(data_, protein, weights_.weigh(protein));
      fit.censor(stratum.priors[f], dropouts.priorOf(protein));
      stratum.residuals[f] = fit.residual();
      changes_[f] = finder.find(fit, stratum.posterior(f), dropouts.priorOf(protein));

      for (int k = 0; k < length(contrasts_); ++k)
      {
        fits.changes(f, k) = changes_[f][k].value;
        fits.unscaled_sds(f, k) = std::sqrt(changes_[f][k].unscaled_variance);
      }
      for (int j = 0; j < joint_tests; ++j) fits.joint[j][f] = changes_[f][length(contrasts_) - joint_tests + j].joint;
      if (data_.abundances.hasStrays(protein)) flags_[f].push_back(Flag::StrayIons);
      if (fit.hasUnexplainedGaps()) flags_[f].push_back(Flag::UnexplainedGaps);
      if (fit.residual().value <= 1e-12 * stratum.priors[f].value) flags_[f].push_back(Flag::ZeroVariance);
    });
    return fits;
  }

  double Rows::usualHeterogeneity_(int contrast) const
  {
    IonErrors all;
    for (const std::vector<Change>& own : changes_) all.add(own[contrast].of_ions);
    return all.heterogeneity.df > 0 ? all.heterogeneity.value : data_.abundances.calibration().model.dispersion;
  }

  double Rows::usualOdds_(int contrast) const
  {
    constexpr int unchanged = 10; // as if this many more proteins had equal odds, so that a few cannot be their own standard
    std::vector<double> logs(unchanged);
    for (const std::vector<Change>& own : changes_)
      if (const std::optional<Presence>& presence = own[contrast].presence) logs.push_back(presence->logOddsRatio());
    return median(logs);
  }

  double Rows::ionVariance_(int fit, int contrast) const
  {
    return changes_[fit][contrast].of_ions.addedVariance(heterogeneities_[contrast], data_.abundances.calibration().model.dispersion);
  }

  TestResult Rows::test(int protein, int contrast) const
  {
    const int fit = proteins_.fitOf(protein);
    TestResult row = contrasts_[contrast].isJoint() ? testJoint_(fit, contrast) : testContrast_(fit, contrast);
    for (const Flag flag : flags_[fit]) row.addFlag(flag);
    return row;
  }

  TestResult Rows::testContrast_(int fit, int contrast) const
  {
    const Change& change = changes_[fit][contrast];
    TestResult row = change.absence ? *change.absence : tester_.test(fit, contrast, ionVariance_(fit, contrast) + change.of_depth);
    if (change.presence && !isMissing(row.p)) addPresence(row, *change.presence, usual_odds_[contrast]);
    return row;
  }

  TestResult Rows::testJoint_(int fit, int contrast) const
  {
    const Change& change = changes_[fit][contrast];
    const double added = ionVariance_(fit, contrast) + change.of_depth;
    const double of_replicates = tester_.stratumOf(contrast).posterior(fit).value * change.unscaled_variance;
    TestResult row = tester_.testJoint(fit, contrast, change.joint.rank > 0 ? 1 + added / of_replicates : 1);
    if (!change.absence) return row;

    // Bonferroni's bound over the absent conditions and the F test of the others.
    const int absent = length(data_.model.conditions) - eligibility_.conditionsMeasured(proteins_.list()[fit]);
    const int tests = absent + (isMissing(row.p) ? 0 : 1);
    if (!(row.p < change.absence->p)) row = {.p = change.absence->p, .flags = {Flag::AbsentInNumerator}};
    row.p = std::min(1.0, tests * row.p);
    return row;
  }

  Table Rows::columns(int contrast) const
  {
    const auto error = [&](int fit, double variance) {
      return isMissing(tester_.fits().changes(fit, contrast)) ? missing : std::sqrt(variance);
    };
    Table table = tester_.variances(tester_.stratumOf(contrast), proteins_, data_.counts);
    table.add("SE.ions", proteins_.perProtein([&](int fit) { return error(fit, ionVariance_(fit, contrast)); }));
    table.add("SE.depth", proteins_.perProtein([&](int fit) { return error(fit, changes_[fit][contrast].of_depth); }));
    return table;
  }
}
