// Weighted fits, the simplex search, and the prior by maximum likelihood.

#include <diffquant/stats/NelderMead.h>
#include <diffquant/stats/NormalNodes.h>
#include <diffquant/stats/Random.h>
#include <diffquant/stats/RegressionPrior.h>
#include <diffquant/stats/Reml.h>
#include <diffquant/stats/WeightedFit.h>

#include <gtest/gtest.h>

using namespace DiffQuant;
using Values = std::vector<double>;

namespace
{
  /// Three groups of two rows, and a column that repeats their sum.
  Matrix groups()
  {
    Matrix x(6, 4, 0);
    for (int row = 0; row < 6; ++row) x(row, row / 2) = x(row, 3) = 1;
    return x;
  }

  double chiSquaredMean(Random& random, int df)
  {
    double sum = 0;
    for (int i = 0; i < df; ++i) sum += std::pow(random.normal(), 2);
    return sum / df;
  }
}

TEST(WeightedFit, GivesWeightedMeansAndKnowsWhatItCannotEstimate)
{
  const Matrix x = groups();
  const Values weights{1, 3, 2, 2, 0, 0};
  const Values y{0, 4, 6, 8, missing, missing};
  const WeightedFit fit(x, weights, y);
  const WeightedFit::Estimate change = fit.estimate(Values{-1, 1}).value_or(WeightedFit::Estimate());
  EXPECT_NEAR(change.value, 7 - 3, 1e-12);
  EXPECT_NEAR(change.unscaled_variance, 1.0 / 4 + 1.0 / 4, 1e-12);
  EXPECT_NEAR(fit.influence(change)[1], -0.75, 1e-12);
  EXPECT_NEAR(fit.squares(weights, y), 9 + 3 + 2 + 2, 1e-12);
  EXPECT_EQ(fit.rank(), 2);
  EXPECT_FALSE(fit.estimate(Values{-1, 0, 1}));
}

TEST(WeightedFit, JointSquaresAreThoseBetweenTheGroups)
{
  const Matrix x = groups();
  const WeightedFit fit(x, Values(6, 1), Values{0, 2, 1, 3, 5, 7});
  std::vector<WeightedFit::Estimate> estimates;
  for (const Values& weights : {Values{-1, 1}, Values{-1, 0, 1}})
    estimates.push_back(fit.estimate(weights).value_or(WeightedFit::Estimate()));
  EXPECT_NEAR(jointSquares(estimates), 2 * (4 + 1 + 9), 1e-12);
}

TEST(WeightedFit, AgreesWithAMixedModelWhoseFactorHasNoVariance)
{
  const Matrix x = groups().selectColumns(indices(3));
  const MixedModelData data{{0, 4, 6, 8, 1, 2}, x, 3, {{0, 1, 0, 1, 0, 1}}, {1, 3, 2, 2, 1, 1}};
  const LinearEstimate change = RemlFit(data, {}).estimate(Values{-1, 1, 0});
  EXPECT_NEAR(change.value, 4, 1e-12);
  EXPECT_NEAR(change.unscaled_variance, 0.5, 1e-12);
}

TEST(Simplex, FindsTheEndOfRosenbrocksValley)
{
  const auto valley = [](std::span<const double> at) { return std::pow(1 - at[0], 2) + 100 * std::pow(at[1] - at[0] * at[0], 2); };
  for (const double found : minimiseBySimplex(valley, {-1.2, 1}, 0.5, 1e-10)) EXPECT_NEAR(found, 1, 1e-3);
}

TEST(NormalNodes, GiveTheMomentsOfTheNormalDistribution)
{
  for (const auto& [power, moment] : {std::pair(0, 1), {1, 0}, {2, 1}, {4, 3}, {8, 105}})
  {
    double sum = 0;
    for (const auto [z, weight] : normal_nodes) sum += weight * std::pow(z, power);
    EXPECT_NEAR(sum, moment, 1e-9);
  }
}

TEST(RegressionPrior, FindsThePriorThatTheVariancesWereDrawnFrom)
{
  Random random(1);
  Matrix predictors(20'000, 2, 1);
  std::vector<Variance> estimates;
  for (int i = 0; i < predictors.rows(); ++i)
  {
    const int df = 1 + i % 5;
    predictors(i, 1) = random.normal();
    const double truth = 0.1 * std::exp(predictors(i, 1)) / chiSquaredMean(random, 6);
    estimates.push_back({i % 100 == 0 ? 0 : truth * chiSquaredMean(random, df), static_cast<double>(df)});
  }
  const std::vector<Variance> priors = fitRegressionPrior(estimates, predictors);
  EXPECT_NEAR(priors[0].df, 6, 0.5);
  for (int i = 0; i < 10; ++i) EXPECT_NEAR(std::log(priors[i].value / 0.1), predictors(i, 1), 0.06);
}

TEST(RegressionPrior, BorrowsNothingFromNothing)
{
  EXPECT_EQ(fitRegressionPrior(std::vector<Variance>{{2, 4}}, Matrix(1, 1, 1))[0].df, 0);
  EXPECT_TRUE(isMissing(fitRegressionPrior(std::vector<Variance>{{0, 4}, {}}, Matrix(2, 1, 1))[0].value));
}
