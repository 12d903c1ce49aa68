// Weighted fits, the simplex search, and the prior by maximum likelihood.

#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/NelderMead.h>
#include <diffquant/stats/NormalNodes.h>
#include <diffquant/stats/Random.h>
#include <diffquant/stats/RegressionPrior.h>
#include <diffquant/stats/Reml.h>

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
  const LeastSquares model(groups(), Values{1, 3, 2, 2, 0, 0});
  const LeastSquares::Fit fit = model.fit(Values{0, 4, 6, 8, missing, missing});
  const Values basis = model.weigh(Values{-1, 1}).value_or(Values(4));
  EXPECT_NEAR(dot(basis, fit.effects), 7 - 3, 1e-12);
  EXPECT_NEAR(dot(basis, basis), 1.0 / 4 + 1.0 / 4, 1e-12);
  EXPECT_NEAR(model.influence(basis)[1], -0.75, 1e-12);
  EXPECT_NEAR(fit.residual_squares, 9 + 3 + 2 + 2, 1e-12);
  EXPECT_EQ(model.residualDf(), 2);
  EXPECT_FALSE(model.weigh(Values{-1, 0, 1}));
  EXPECT_NEAR(model.varianceOfFitted(0), 1.0 / 4, 1e-12);
  EXPECT_TRUE(isMissing(model.varianceOfFitted(4)));
}

TEST(WeightedFit, JointSquaresAreThoseBetweenTheGroups)
{
  const LeastSquares model(groups(), indices(6));
  const JointHypothesis hypothesis({model.weigh(Values{-1, 1}).value_or(Values(4)), model.weigh(Values{-1, 0, 1}).value_or(Values(4))});
  EXPECT_NEAR(hypothesis.meanSquare(model.fit(Values{0, 2, 1, 3, 5, 7}).effects), 4 + 1 + 9, 1e-12);
}

TEST(WeightedFit, AbsorbingAFactorChangesNothing)
{
  constexpr int subjects = 15;
  Random random(5);
  for (int trial = 0; trial < 50; ++trial)
  {
    // Three conditions, the subjects but the first, and a covariate. With 2 for 1 the subjects are not recognised as a factor.
    Matrix x(3 * subjects, 3 + subjects, 0);
    Matrix doubled = x;
    Values weights;
    Values y;
    for (int row = 0; row < x.rows(); ++row)
    {
      doubled(row, row % 3) = x(row, row % 3) = 1;
      if (row >= 3) doubled(row, 2 + row / 3) = 2 * (x(row, 2 + row / 3) = 1);
      doubled(row, 2 + subjects) = x(row, 2 + subjects) = random.normal();
      weights.push_back(random.below(3) == 0 ? 0 : 0.5 + random.uniform());
      y.push_back(random.normal(20, 1));
    }
    ASSERT_EQ(std::pair(ModelMatrix(x).absorbedColumns(), ModelMatrix(doubled).absorbedColumns()), std::pair(subjects - 1, 0));
    const auto figures = [&](const LeastSquares& model) {
      const Values basis = model.weigh(Values{-1, 0, 1}).value_or(Values(x.columns()));
      const LeastSquares::Fit fit = model.fit(y);
      Values all = model.influence(basis);
      all.push_back(model.varianceOfFitted(std::vector{3, 4, 5, 9}, all));
      all.insert(all.end(), {dot(basis, fit.effects), dot(basis, basis), fit.residual_squares, 1.0 * model.residualDf()});
      for (int row = 0; row < x.rows(); ++row) all.push_back(std::fmax(-1, model.varianceOfFitted(row)));
      return all;
    };
    const Values absorbed = figures({x, weights});
    const Values plain = figures({doubled, weights});
    for (int i = 0; i < length(plain); ++i) ASSERT_NEAR(absorbed[i], plain[i], 1e-8) << trial << ' ' << i;
  }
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
