#include <support/Matrices.h>

#include <diffquant/quantify/SummariseRuns.h>
#include <diffquant/stats/CensoredImputation.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/MaxLfq.h>
#include <diffquant/stats/Random.h>

#include <gtest/gtest.h>

#include <algorithm>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Values = std::vector<double>;

namespace
{
  Values abundancesOf(const Matrix& table, Summary summary, bool impute = true)
  {
    ProteinAbundances found = summarise(table, summary, std::vector{0}, impute);
    for (double& abundance : found.abundances) abundance += found.base;
    return found.abundances;
  }

  /// Additive with noise. The diagonal and the first column have values, and a fifth of the rest is missing.
  Matrix noisyTable(int features, int channels, double noise, Random& random)
  {
    Matrix table(features, channels);
    for (int f = 0; f < features; ++f)
      for (int c = 0; c < channels; ++c)
        if (c == 0 || c % features == f || random.below(5) > 0) table(f, c) = 12 + f % 5 + 0.3 * (c % 4) + random.normal(0, noise);
    return table;
  }

  /// The censored regression by expectation-maximisation, which shares nothing with Newton's method. Returns the fitted means.
  Matrix fitByExpectation(const Matrix& table)
  {
    Matrix fitted(table.rows(), table.columns(), mean(table.values()));
    double sigma = 3;
    for (int round = 0; round < 1500; ++round)
    {
      Matrix expected = table;
      double squares = 0;
      for (int f = 0; f < table.rows(); ++f)
        for (int c = 0; c < table.columns(); ++c)
        {
          if (!isMissing(table(f, c))) continue;
          const double z = (0.99 * std::ranges::min(presentValues(table.row(f))) - fitted(f, c)) / sigma;
          const double hazard = std::exp(-z * z / 2) / std::sqrt(8 * std::atan(1.0)) / normalCdf(z);
          expected(f, c) = fitted(f, c) - sigma * hazard;
          squares += sigma * sigma * (1 - hazard * (z + hazard));
        }
      for (int f = 0; f < table.rows(); ++f)
        for (int c = 0; c < table.columns(); ++c)
        {
          fitted(f, c) = mean(expected.row(f)) + mean(expected.column(c)) - mean(expected.values());
          squares += std::pow(expected(f, c) - fitted(f, c), 2);
        }
      sigma = std::sqrt(squares / length(table.values()));
    }
    return fitted;
  }
}

TEST(Imputation, ReachesTheMaximumThatExpectationMaximizationFinds)
{
  Random random(1);
  int gaps = 0;
  for (int trial = 0; trial < 12; ++trial)
  {
    const Matrix table = noisyTable(2 + trial % 4, 6, 0.3, random);
    const Matrix fitted = fitByExpectation(table);
    Matrix filled = table;
    imputeCensored(filled);
    for (int i = 0; i < length(table.values()); ++i)
      EXPECT_NEAR(filled.values()[i], isMissing(table.values()[i]) ? fitted.values()[i] : table.values()[i], 1e-8) << trial;
    gaps += length(table.values()) - countPresent(table.values());
  }
  EXPECT_GT(gaps, 20);
}

TEST(Imputation, WithoutAMaximumGivesTheExactFit)
{
  Matrix table = matrixOf({{10, 14, 14.5, missing}, {12, 16, 16.5, 11}});
  imputeCensored(table);
  EXPECT_NEAR(table(0, 3), 9, 1e-6);
}

TEST(Imputation, FeaturesThatShareNoChannelStillHaveAMaximum)
{
  const Matrix table = matrixOf({{10, 11, missing, missing}, {missing, missing, 15, 14.5}});
  Matrix filled = table;
  imputeCensored(filled);
  EXPECT_NEAR(filled(0, 2), fitByExpectation(table)(0, 2), 1e-8);
  EXPECT_NEAR(filled(1, 1), fitByExpectation(table)(1, 1), 1e-8);
}

TEST(Imputation, AGapFarAboveItsLimitInALargeTableIsFilled)
{
  Random random(2);
  Matrix table(600, 10);
  for (int f = 0; f < table.rows(); ++f)
    for (int c = 0; c < table.columns(); ++c) table(f, c) = (c == 0 ? 25 : 10) + random.normal(0, 0.01);
  table(0, 0) = missing;
  imputeCensored(table);
  EXPECT_NEAR(table(0, 0), 25 - 15.1 / 10 - 15.1 / 600, 0.02); // the limit is 15.1 too low, and pulls on its row and column
}

TEST(Summaries, KnownAnswers)
{
  const Matrix table = matrixOf({{1, 2, missing}, {1, 4, missing}, {2, 9, missing}});
  EXPECT_EQ(abundancesOf(table, Summary::Median, true)[1], 4);
  EXPECT_DOUBLE_EQ(abundancesOf(table, Summary::LogSum, true)[0], 3);
  for (const Summary summary : {Summary::Msstats, Summary::Polish, Summary::Median, Summary::LogSum})
    EXPECT_TRUE(isMissing(abundancesOf(table, summary, true)[2]));
}

TEST(Summaries, BothPolishesIgnoreOneWildValue)
{
  const Matrix table = matrixOf({{10, 11, 13}, {12, 13, 15}, {14, 15, 17}, {15, 16, 18}, {16, 17, 30}});
  for (const Summary summary : {Summary::Msstats, Summary::Polish})
    EXPECT_EQ(abundancesOf(table, summary, true), (std::vector<double>{14, 15, 17}));
}

TEST(Summaries, MsstatsDropsAFeatureWithOneValueAndTakesALoneFeatureAsItIs)
{
  const std::vector<double> abundances = abundancesOf(matrixOf({{10, 11, missing}, {missing, missing, 20}}), Summary::Msstats, true);
  EXPECT_EQ(abundances[0], 10);
  EXPECT_EQ(abundances[1], 11);
  EXPECT_TRUE(isMissing(abundances[2]));
}

TEST(Summaries, ImputationLowersAChannelWithGaps)
{
  const Matrix table = matrixOf({{10, 10.2, 9.9, 10.1}, {12, 12.3, 11.8, missing}, {14.1, 14, 13.7, missing}});
  EXPECT_LT(abundancesOf(table, Summary::Msstats, true)[3], abundancesOf(table, Summary::Msstats, false)[3] - 0.1);
}

TEST(Summaries, TheCensoringThresholdMirrorsTheUpperTail)
{
  EXPECT_DOUBLE_EQ(censoringThreshold(matrixOf({{10, 12, 13}, {14, 19, missing}}), Values(3), 1), 12 - (19 - 14));
}

TEST(Summaries, GiveTheirTextbookValues)
{
  const Matrix features = matrixOf({{10, 11, 13}, {20, 22, 23}, {5, missing, 9}});
  EXPECT_EQ(abundancesOf(features, Summary::Sweep), (Values{-2, 0, 2}));
  EXPECT_EQ(abundancesOf(features, Summary::Ratio), (Values{0, 1.5, 3}));
}

TEST(Summaries, MaxLfqChainsRatiosThroughLinkedSamples)
{
  const LinkedAbundances chained =
      maxLfq(matrixOf({{10, 11, missing, missing, missing}, {missing, 20, 23, missing, missing}, {missing, missing, missing, 7, missing}}));
  const Values expected{16 - 5.0 / 3, 16 - 2.0 / 3, 16 + 7.0 / 3, 7};
  for (int j = 0; j < 4; ++j) EXPECT_NEAR(chained.abundances[j], expected[j], 1e-12);
  EXPECT_TRUE(isMissing(chained.abundances[4]));
  EXPECT_EQ(chained.sets, 2);
}
