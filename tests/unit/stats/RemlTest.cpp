#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Random.h>
#include <diffquant/stats/Reml.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <numbers>

using namespace DiffQuant;

namespace
{
  const std::vector<double> difference{-1, 1};

  struct Observation
  {
    int condition;
    std::vector<int> categories;
  };

  /// Two conditions, a residual deviation of 1, and the given deviation for each factor.
  MixedModelData simulate(const std::vector<Observation>& layout, const std::vector<double>& deviations, Random& random)
  {
    MixedModelData data{{}, Matrix(length(layout), 2, 0), 2, std::vector<std::vector<int>>(deviations.size())};
    Matrix effects(length(deviations), length(layout));
    for (double& effect : effects.values()) effect = random.normal();
    for (int i = 0; i < length(layout); ++i)
    {
      data.x(i, layout[i].condition) = 1;
      data.y.push_back(layout[i].condition + random.normal());
      for (int j = 0; j < length(deviations); ++j)
      {
        data.factors[j].push_back(layout[i].categories[j]);
        data.y.back() += deviations[j] * effects(j, layout[i].categories[j]);
      }
    }
    return data;
  }

  /// The sum of squares between the categories of a factor.
  double squaresBetween(const std::vector<double>& y, const std::vector<int>& categories)
  {
    std::map<int, std::vector<double>> groups;
    for (int i = 0; i < length(y); ++i) groups[categories[i]].push_back(y[i]);
    double squares = 0;
    for (const auto& [category, values] : groups) squares += length(values) * std::pow(mean(values) - mean(y), 2);
    return squares;
  }

  struct Anova
  {
    double total;
    double conditions;
    std::vector<double> factors;

    explicit Anova(const MixedModelData& data) : total(variance(data.y) * (length(data.y) - 1))
    {
      const std::vector<double> second = data.x.column(1);
      conditions = squaresBetween(data.y, {second.begin(), second.end()});
      for (const std::vector<int>& categories : data.factors) factors.push_back(squaresBetween(data.y, categories));
    }
  };

  /// The deviance from its definition: Gaussian elimination of the full matrix [W X y; Xᵀ 0 0; yᵀ 0 0]. X must have full rank.
  double denseDeviance(const MixedModelData& data, const std::vector<double>& ratios)
  {
    const int n = length(data.y);
    const int last = n + data.x.columns();
    Matrix a(last + 1, last + 1, 0);
    for (int i = 0; i < n; ++i)
    {
      a(i, i) = 1;
      for (int j = 0; j < length(ratios); ++j)
        for (int k = 0; k <= i; ++k) a(i, k) += data.factors[j][i] == data.factors[j][k] ? ratios[j] : 0;
      for (int j = 0; j < data.x.columns(); ++j) a(n + j, i) = data.x(i, j);
      a(last, i) = data.y[i];
    }
    double deviance = 0;
    for (int k = 0; k < last; ++k)
    {
      deviance += std::log(std::abs(a(k, k)));
      for (int i = k + 1; i <= last; ++i)
        for (int j = k + 1; j <= i; ++j) a(i, j) -= a(i, k) * a(j, k) / a(k, k);
    }
    const int df = n - data.x.columns();
    return deviance + df * (1 + std::log(-2 * std::numbers::pi * a(last, last) / df));
  }

  /// The best point of a grid in √γ, then a compass search from there.
  double bruteForceDeviance(const MixedModelData& data)
  {
    const int factors = length(data.factors);
    const auto at = [&](std::vector<double> roots) {
      for (double& root : roots) root *= root;
      return denseDeviance(data, roots);
    };
    const std::array grid{0.0, 0.3, 0.7, 1.5, 4.0, 12.0};
    std::vector<double> best(factors);
    double least = infinite;
    const auto consider = [&](const std::vector<double>& roots) {
      const double deviance = at(roots);
      if (!(deviance < least - 1e-12)) return false;
      least = deviance;
      best = roots;
      return true;
    };
    for (int code = 0; code < std::pow(length(grid), factors); ++code)
    {
      std::vector<double> roots;
      for (int rest = code; length(roots) < factors; rest /= length(grid)) roots.push_back(grid.at(rest % length(grid)));
      consider(roots);
    }
    for (double step = 0.5; step > 1e-5;)
    {
      bool moved = false;
      for (int move = 0; move < 2 * factors; ++move)
      {
        std::vector<double> roots = best;
        roots[move / 2] += (move % 2 == 0 ? step : -step) * (1 + std::abs(roots[move / 2]));
        moved = consider(roots) || moved;
      }
      if (!moved) step /= 2;
    }
    return least;
  }

  /// Subjects, runs and mixtures (as many of these as there are `factors`), with values missing at random. Subjects are nested in
  /// the mixtures or cross them, and some variances are zero. A covariate is the third column of x.
  MixedModelData unbalancedStudy(int factors, Random& random)
  {
    const bool crossed = random.below(3) == 0;
    const bool repeated = random.below(2) == 0;
    const double kept = 0.45 + 0.5 * random.uniform();
    std::vector<Observation> layout;
    for (int run = 0; run < 6; ++run)
      for (int channel = 0; channel < 6; ++channel)
        if (random.uniform() < kept || (run == 0 && channel < 2))
          layout.push_back({channel % 2, {crossed ? random.below(8) : (run / 2 * 6 + channel) / (repeated ? 2 : 1), run, run / 2}});
    std::vector<double> deviations(factors);
    for (double& deviation : deviations) deviation = std::array{0.0, 0.5, 3.0}.at(random.below(3));
    layout.resize(std::max(layout.size(), std::size_t{18}), {0, {0, 0, 0}});
    MixedModelData data = simulate(layout, deviations, random);
    Matrix x(data.x.rows(), 3);
    for (int i = 0; i < x.rows(); ++i) std::ranges::copy(std::array{data.x(i, 0), data.x(i, 1), random.normal()}, x.row(i).begin());
    data.x = x;
    return data;
  }

  std::vector<double> ratiosOf(const RemlFit& fit, int factors)
  {
    std::vector<double> ratios(factors);
    for (int j = 0; j < factors; ++j) ratios[j] = fit.factorVariance(j) / fit.residualVariance();
    return ratios;
  }

  /// `blocks` categories, each with both conditions twice.
  std::vector<Observation> randomizedBlocks(int blocks)
  {
    std::vector<Observation> layout(4 * blocks);
    for (int i = 0; i < length(layout); ++i) layout[i] = {i % 2, {i / 4}};
    return layout;
  }
}

TEST(Reml, WithoutFactorsIsTheTwoSampleTTest)
{
  MixedModelData data{{1, 2, 3, 5, 9}, Matrix(5, 2, 0), 2, {}};
  for (int i = 0; i < 5; ++i) data.x(i, i < 3 ? 0 : 1) = 1;
  const RemlFit fit(data);
  EXPECT_NEAR(fit.residualVariance(), 10.0 / 3, 1e-12);
  EXPECT_NEAR(fit.estimate(difference).value, 5, 1e-12);
  EXPECT_NEAR(fit.estimate(difference).unscaled_variance, 1.0 / 3 + 1.0 / 2, 1e-12);
  EXPECT_EQ(fit.estimate(difference).df, 3);
}

TEST(Reml, RandomizedBlocksGiveTheAnovaEstimatesOrZero)
{
  Random random(1);
  int zeros = 0;
  for (int trial = 0; trial < 40; ++trial)
  {
    const MixedModelData data = simulate(randomizedBlocks(5), {trial % 2 == 0 ? 0.0 : 2.0}, random);
    const Anova anova(data);
    const double within = (anova.total - anova.conditions - anova.factors[0]) / 14;
    const double between = anova.factors[0] / 4;
    const bool zero = between < within;
    zeros += zero ? 1 : 0;
    const RemlFit fit(data);
    ASSERT_EQ(fit.status(), RemlFit::Status::Converged);
    EXPECT_NEAR(fit.factorVariance(0), zero ? 0 : (between - within) / 4, zero ? 0 : 1e-8);
    EXPECT_NEAR(fit.residualVariance(), zero ? (anova.total - anova.conditions) / 18 : within, 1e-8);
    EXPECT_NEAR(fit.estimate(difference).df, zero ? 18 : 14, 1e-6);
    EXPECT_NEAR(fit.estimate(difference).unscaled_variance, 0.2, 1e-10);
  }
  EXPECT_GT(zeros, 5);
}

TEST(Reml, ABalancedStudyOfMixturesRunsAndSubjectsGivesTheAnovaEstimates)
{
  constexpr int mixtures = 25; // of 2 runs and 16 subjects: 800 values
  std::vector<Observation> layout;
  for (int run = 0; run < 2 * mixtures; ++run)
    for (int channel = 0; channel < 16; ++channel) layout.push_back({channel % 2, {run / 2, run, run / 2 * 16 + channel}});
  Random random(2);
  const MixedModelData data = simulate(layout, {4, 1, 2}, random);
  const Anova anova(data);
  const int subject_df = 15 * mixtures - 1;
  const double of_mixtures = anova.factors[0] / (mixtures - 1);
  const double of_runs = (anova.factors[1] - anova.factors[0]) / mixtures;
  const double of_subjects = (anova.factors[2] - anova.factors[0] - anova.conditions) / subject_df;
  const double residual = (anova.total - anova.factors[1] - anova.factors[2] + anova.factors[0]) / (15 * mixtures);

  const RemlFit fit(data);
  EXPECT_FALSE(fit.isDegenerate());
  EXPECT_NEAR(fit.residualVariance(), residual, 1e-8);
  EXPECT_NEAR(fit.factorVariance(0), (of_mixtures - of_runs - of_subjects + residual) / 32, 1e-7);
  EXPECT_NEAR(fit.factorVariance(1), (of_runs - residual) / 16, 1e-8);
  EXPECT_NEAR(fit.factorVariance(2), (of_subjects - residual) / 2, 1e-8);
  const LinearEstimate estimate = fit.estimate(difference);
  EXPECT_NEAR(estimate.unscaled_variance * fit.residualVariance(), 2 * of_subjects / 400, 1e-10);
  EXPECT_NEAR(estimate.df, subject_df, 1e-5);

  // A condition's mean has a variance of two mean squares, and Satterthwaite's formula for their sum.
  const double sum = of_mixtures + of_subjects;
  const double expected = sum * sum / (of_mixtures * of_mixtures / (mixtures - 1) + of_subjects * of_subjects / subject_df);
  EXPECT_NEAR(fit.estimate(std::vector<double>{1, 0}).df, expected, 1e-5);
}

TEST(Reml, NoBruteForceSearchFindsABetterFitOfAnUnbalancedStudy)
{
  Random random(3);
  int compared = 0;
  int zeros = 0;
  for (int trial = 0; trial < 150; ++trial)
  {
    const int factors = 1 + trial % 3;
    const MixedModelData data = unbalancedStudy(factors, random);
    const RemlFit fit(data);
    if (fit.isDegenerate()) continue;
    ASSERT_EQ(fit.status(), RemlFit::Status::Converged) << trial;
    const std::vector<double> ratios = ratiosOf(fit, factors);
    EXPECT_NEAR(fit.deviance(), denseDeviance(data, ratios), 1e-8) << trial;
    EXPECT_LT(fit.deviance(), bruteForceDeviance(data) + 1e-8) << trial;
    ++compared;
    zeros += std::ranges::min(ratios) == 0 ? 1 : 0;
  }
  EXPECT_GT(compared, 120);
  EXPECT_GT(zeros, 30);
}

TEST(Reml, DerivativesAgreeWithDifferencesOfTheDefinition)
{
  Random random(4);
  const MixedModelData data = unbalancedStudy(3, random);
  const MixedEquations equations(data);
  const MixedEquations::Evaluation evaluation = equations.evaluate({0.5, 2, 1});
  MixedEquations::Function deviance = evaluation.log_determinant;
  deviance.addLog(evaluation.squares, equations.residualDf());
  const auto at = [&](int i, double a, int j, double b) {
    std::vector<double> ratios{0.5, 2, 1};
    ratios[i] += a;
    ratios[j] += b;
    return denseDeviance(data, ratios);
  };
  constexpr double h = 1e-4;
  for (int i = 0; i < 3; ++i)
  {
    EXPECT_NEAR(deviance.slope[i], (at(i, h, i, 0) - at(i, -h, i, 0)) / (2 * h), 1e-6);
    for (int j = 0; j < 3; ++j)
      EXPECT_NEAR(deviance.hessian(i, j), (at(i, h, j, h) - at(i, h, j, -h) - at(i, -h, j, h) + at(i, -h, j, -h)) / (4 * h * h), 1e-4);
  }
}

TEST(Reml, TheOrderOfRowsAndFactorsAndTheUnitDoNotMatter)
{
  Random random(5);
  for (int trial = 0; trial < 20; ++trial)
  {
    const MixedModelData data = unbalancedStudy(3, random);
    MixedModelData turned = data;
    std::vector<int> order = indices(length(data.y));
    std::ranges::reverse(order);
    turned.x = data.x.selectRows(order);
    std::ranges::reverse(turned.y);
    std::ranges::reverse(turned.factors);
    for (std::vector<int>& categories : turned.factors) std::ranges::reverse(categories);
    for (double& value : turned.y) value /= 1000;
    const RemlFit fit(data);
    if (fit.isDegenerate()) continue;
    const RemlFit other(turned);
    EXPECT_NEAR(other.estimate(difference).value * 1000, fit.estimate(difference).value, 1e-7);
    EXPECT_NEAR(other.estimate(difference).df, fit.estimate(difference).df, 1e-5);
    EXPECT_NEAR(other.factorVariance(2) * 1e6, fit.factorVariance(0), 1e-6);
  }
}

TEST(Reml, ARedundantColumnChangesNothingAndAConfoundedOneLeavesNoEstimate)
{
  Random random(6);
  const MixedModelData data = simulate(randomizedBlocks(4), {1}, random);
  MixedModelData wider = data;
  wider.x = data.x.selectColumns(std::array{0, 1, 1});
  EXPECT_TRUE(isMissing(RemlFit(wider).estimate(difference).value));
  for (int i = 0; i < wider.x.rows(); ++i) wider.x(i, 2) = 3;
  const LinearEstimate estimate = RemlFit(wider).estimate(difference);
  EXPECT_NEAR(estimate.value, RemlFit(data).estimate(difference).value, 1e-10);
  EXPECT_NEAR(estimate.df, RemlFit(data).estimate(difference).df, 1e-7);
}

TEST(Reml, AFactorThatCoincidesWithTheConditionsLeavesNoDegreesOfFreedom)
{
  Random random(7);
  const RemlFit fit(simulate({{0, {0}}, {0, {0}}, {0, {0}}, {1, {1}}, {1, {1}}, {1, {1}}}, {1}, random));
  EXPECT_TRUE(fit.isDegenerate());
  EXPECT_FALSE(isMissing(fit.estimate(difference).value));
  EXPECT_TRUE(isMissing(fit.estimate(difference).df));
}

TEST(Reml, AFactorGivenTwiceIsDegenerateButTestsAsIfGivenOnce)
{
  Random random(8);
  MixedModelData data = unbalancedStudy(1, random);
  for (int i = 0; i < length(data.y); ++i) data.y[i] += data.factors[0][i];
  const RemlFit once(data);
  data.factors.push_back(data.factors[0]);
  const RemlFit twice(data);
  EXPECT_TRUE(twice.isDegenerate());
  EXPECT_NEAR(twice.factorVariance(0) + twice.factorVariance(1), once.factorVariance(0), 1e-6);
  EXPECT_NEAR(twice.estimate(difference).df, once.estimate(difference).df, 1e-5);
}

TEST(Reml, ExactFitsHaveAStatusAndNoTest)
{
  Random random(9);
  MixedModelData data = simulate(randomizedBlocks(3), {1}, random);
  for (const double block_effect : {0.0, 0.7})
  {
    for (int i = 0; i < length(data.y); ++i) data.y[i] = 0.3 * data.x(i, 1) + block_effect * data.factors[0][i];
    const RemlFit fit(data);
    EXPECT_EQ(fit.status(), RemlFit::Status::ExactFit);
    EXPECT_NEAR(fit.estimate(difference).value, 0.3, 1e-6);
    EXPECT_TRUE(isMissing(fit.estimate(difference).df));
  }
  EXPECT_EQ(RemlFit(simulate({{0, {}}, {1, {}}}, {}, random)).status(), RemlFit::Status::NoResidualDf);
}
