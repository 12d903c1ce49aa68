// The kernels of the bulk normalisation, against plainer computations.

#include <support/Reference.h>

#include <diffquant/stats/CommonValue.h>
#include <diffquant/stats/FactorModel.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/Network.h>
#include <diffquant/stats/Random.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  /// Three factors and a covariate, both as FactorModel takes them and written out.
  struct RandomModel
  {
    explicit RandomModel(Random& random) : sizes{2 + random.below(6), 1 + random.below(8), 1 + random.below(3)}
    {
      const int count = sizes[0] + random.below(25);
      covariates = Matrix(count, 1);
      x = Matrix(count, sizes[0] + sizes[1] + sizes[2] + 1, 0);
      for (int i = 0; i < count; ++i)
      {
        for (int f = 0, first = 0; f < 3; first += sizes[f++])
        {
          factors[f].push_back(f == 0 ? i % sizes[0] : random.below(sizes[f]));
          x(i, first + factors[f].back()) = 1;
        }
        x(i, x.columns() - 1) = covariates(i, 0) = random.normal();
      }
    }

    std::vector<int> sizes;
    std::vector<std::vector<int>> factors{3};
    Matrix covariates;
    Matrix x;
  };
}

TEST(FactorModel, AgreesWithLeastSquaresOnTheFullMatrix)
{
  Random random(1);
  int estimable = 0;
  int inestimable = 0;
  for (int trial = 0; trial < 300; ++trial)
  {
    const RandomModel written(random);
    const FactorModel model(written.factors, written.covariates);
    FactorFit fit(model);
    for (int response = 0; response < 3; ++response) // the storage is used again
    {
      std::vector<double> y(written.x.rows());
      for (double& value : y) value = random.below(4) == 0 ? missing : random.normal(20, 1);
      const LeastSquares plain(written.x, indicesWhere(length(y), [&](int i) { return !isMissing(y[i]); }));
      const LeastSquares::Fit expected = plain.fit(y);
      fit.fit(y);
      ASSERT_EQ(fit.residualDf(), plain.residualDf()) << trial;
      ASSERT_NEAR(fit.residualSquares(), expected.residual_squares, 1e-7) << trial;

      const auto weights = plain.weigh(std::vector<double>{-1, 1});
      const FactorFit::Difference difference = fit.difference(0, 1);
      ++(weights ? estimable : inestimable);
      ASSERT_LE(scaledError(difference.value, weights ? dot(*weights, expected.effects) : missing), 1e-6) << trial;
      ASSERT_LE(scaledError(difference.unscaled_variance, weights ? dot(*weights, *weights) : missing), 1e-6) << trial;
    }
  }
  EXPECT_GT(std::min(estimable, inestimable), 100);
}

TEST(Network, WeighsALoopAndCentresEachConnectedSet)
{
  // The loop 0, 1, 2 fails to close by 4, which the edges take up in inverse proportion to their weights. Node 5 has no edge.
  const std::vector<MeasuredDifference> differences{{0, 1, 1, 2}, {1, 2, 1, 2}, {0, 2, 6, 1}, {4, 3, 1, 7}};
  const std::vector<double> expected{-2, 0, 2, 0.5, -0.5, 0};
  const std::vector<double> categories = fitNetwork(6, differences);
  for (int node = 0; node < 6; ++node) EXPECT_NEAR(categories[node], expected[node], 1e-12);
}

TEST(CommonValue, IsTheHighestPeakOfTheVotesAndKnowsItsRival)
{
  Random random(1);
  std::vector<double> estimates;
  std::vector<double> errors;
  for (int i = 0; i < 3000; ++i)
  {
    errors.push_back(i % 3 == 0 ? 0.01 : 0.1 + 0.1 * random.uniform()); // the precise minority must not win by its precision
    estimates.push_back(random.normal(i % 3 == 0 ? 2 : -1, errors.back()));
  }
  const auto votes = [&](double centre) {
    double sum = 0;
    for (int i = 0; i < length(estimates); ++i) sum += std::exp(-std::pow((estimates[i] - centre) / (0.7 * errors[i]), 2) / 2);
    return sum;
  };
  const CommonValue common = findCommonValue(estimates, errors);
  EXPECT_NEAR(common.value, -1, 0.02);
  EXPECT_GT(votes(common.value), std::max(votes(common.value - 1e-6), votes(common.value + 1e-6)));
  EXPECT_NEAR(common.share, 0.954 * 2 / 3, 0.02);
  EXPECT_NEAR(common.rival, 2, 0.01);
  EXPECT_NEAR(common.rival_height, 0.5, 0.05);

  std::vector<int> majority = indicesWhere(3000, [](int i) { return i % 3 != 0; });
  EXPECT_EQ(findCommonValue(pick(estimates, majority), pick(errors, majority)).rival_height, 0);
}
