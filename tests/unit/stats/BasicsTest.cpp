// Descriptive statistics, distributions, least squares and smoothers, against answers known in closed form.

#include <support/Reference.h>

#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/Loess.h>
#include <diffquant/stats/MedianPolish.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/PriorFit.h>
#include <diffquant/stats/Random.h>
#include <diffquant/stats/SmoothingSpline.h>
#include <diffquant/stats/VariancePrior.h>

#include <bit>
#include <numbers>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Values = std::vector<double>;
using std::numbers::pi;

TEST(Descriptive, SkipsMissingValues)
{
  const Values values{4, missing, 1, 10, 2};
  EXPECT_EQ(countPresent(values), 4);
  EXPECT_EQ(mean(values), 4.25);
  EXPECT_EQ(median(values), 3);
  EXPECT_EQ(variance(values), 16.25);
  EXPECT_TRUE(isMissing(median(Values{missing})));
  EXPECT_TRUE(isMissing(variance(Values{1})));
  EXPECT_EQ(quantileOfSorted(Values{1, 2, 4, 10}, 0.75), 5.5);
  EXPECT_EQ(quantileOfSorted(Values{1, 2, 4, 10}, 1), 10);
}

// A network of comparisons that is right for all zeros and ones is right for all numbers (Knuth, 5.3.4).
TEST(Descriptive, FindsTheMedianOfEveryShortSequenceOfZerosAndOnes)
{
  for (int size = 1; size <= 19; ++size)
    for (unsigned bits = 0; bits < 1U << size; ++bits)
    {
      Values values(size);
      for (int i = 0; i < size; ++i) values[i] = (bits >> i) & 1U;
      const int surplus_of_ones = 2 * std::popcount(bits) - size;
      ASSERT_EQ(median(values), surplus_of_ones == 0 ? 0.5 : surplus_of_ones > 0 ? 1 : 0) << size << " values, " << bits;
    }
}

TEST(Descriptive, TheDensityPeakIgnoresAOneSidedMinority)
{
  Random random(1);
  Values values;
  for (int i = 0; i < 3000; ++i) values.push_back(random.normal(i % 3 == 0 ? 2 : 0, 0.2));
  EXPECT_GT(median(values), 0.1);
  EXPECT_NEAR(densityPeak(values, 0.5), 0, 0.03);
  EXPECT_EQ(densityPeak(Values{5, 5, 5, 9}, 0.5), 5);
}

TEST(Descriptive, BenjaminiHochbergIsMonotoneAndCountsOnlyTests)
{
  const Values adjusted = adjustBenjaminiHochberg(Values{0.04, missing, 0.01, 0.03, 0.9});
  const Values expected{0.16 / 3, missing, 0.04, 0.16 / 3, 0.9};
  for (int i = 0; i < 5; ++i) EXPECT_LE(relativeError(adjusted[i], expected[i]), 1e-14);
}

TEST(Distributions, TailsKeepTheirDigits)
{
  for (const double t : {0.01, 1.0, 30.0, 1e8, 1e100})
  {
    EXPECT_LE(relativeError(twoSidedP(-t, 1), 2 / pi * std::atan(1 / t)), 1e-12); // Cauchy
    EXPECT_LE(relativeError(fTail(t, 2, 6), std::pow(1 + t / 3, -3)), 1e-12);
  }
  EXPECT_LE(relativeError(chiSquaredUpperTail(1000, 2), std::exp(-500)), 1e-12);
  EXPECT_NEAR(twoSidedQuantile(0.05, infinite), 1.959963984540054, 1e-12);
  EXPECT_TRUE(isMissing(twoSidedP(1, 0)));
  EXPECT_TRUE(isMissing(twoSidedP(missing, 3)));
}

TEST(Distributions, InversesInvert)
{
  for (const double df : {0.3, 1.0, 7.5, 1e6, infinite})
  {
    for (const double p : {0.9, 0.05, 1e-20}) EXPECT_LE(logError(twoSidedP(twoSidedQuantile(p, df), df), p), 1e-9) << df;
    EXPECT_LE(relativeError(dfOfLogVarianceSpread(logVarianceSpread(df)), df), 1e-9);
  }
  EXPECT_NEAR(logVarianceSpread(2), pi * pi / 6, 1e-14);
  EXPECT_NEAR(logVarianceBias(2), -std::numbers::egamma, 1e-14);
}

TEST(VariancePrior, RecoversThePriorThatMadeTheVariances)
{
  Random random(2);
  std::vector<Variance> estimates{{missing, 0}};
  for (int i = 0; i < 10000; ++i) estimates.push_back({0.04 * fQuantile(random.uniform(), 3 + i % 3, 6, Tail::Lower), 3.0 + i % 3});
  const Variance prior = fitConstantPrior(estimates);
  EXPECT_NEAR(prior.df, 6, 0.6);
  EXPECT_NEAR(prior.value, 0.04, 0.002);
  EXPECT_EQ(posteriorVariance({1, 2}, {4, 6}), 3.25);
  EXPECT_EQ(posteriorVariance({1, 2}, {4, infinite}), 4);
  EXPECT_TRUE(std::isinf(fitConstantPrior(std::vector<Variance>(5, {2, 4})).df));
}

TEST(MedianPolish, RecoversAnAdditiveTableDespiteAnOutlier)
{
  Matrix table(4, 5);
  for (int i = 0; i < 4; ++i)
    for (int j = 0; j < 4; ++j) table(i, j) = 20 + i + 0.5 * j;
  table(1, 2) += 9;
  const PolishEffects effects = medianPolish(table);
  for (int j = 0; j < 4; ++j) EXPECT_NEAR(effects.overall + effects.rows[3] + effects.columns[j], 23 + 0.5 * j, 0.05);
  EXPECT_TRUE(isMissing(effects.columns[4]));
}

TEST(LeastSquares, AgreesWithTheSingularValueDecompositionOnRankDeficientDesigns)
{
  Random random(3);
  int estimable = 0;
  for (int trial = 0; trial < 300; ++trial)
  {
    Matrix x(4 + random.below(8), 7, 0); // three conditions, three blocks and a covariate
    Values y;
    for (int i = 0; i < x.rows(); ++i)
    {
      x(i, random.below(3)) = x(i, 3 + random.below(3)) = 1;
      x(i, 6) = random.normal();
      y.push_back(random.normal());
    }
    const SingularValues svd = decomposeSingular(x);
    const Values coefficients = solveLeastSquares(svd, y);
    const Values contrast{1, -1, 0, 0, 0, 0, 0};
    double in_row_space = 0;
    double unscaled = 0;
    for (int k = 0; k < length(svd.values); ++k)
    {
      in_row_space += std::pow(dot(svd.v.column(k), contrast), 2);
      unscaled += std::pow(dot(svd.v.column(k), contrast) / svd.values[k], 2);
    }
    const LeastSquares model(x, indices(x.rows()));
    const auto weights = model.weigh(std::span(contrast).first(3));
    ASSERT_EQ(model.residualDf(), x.rows() - length(svd.values));
    ASSERT_EQ(weights.has_value(), in_row_space > 2 - 1e-9);
    if (!weights) continue;
    ++estimable;
    EXPECT_LE(scaledError(dot(*weights, model.fit(y).effects), dot(coefficients, contrast)), 1e-8);
    EXPECT_LE(relativeError(dot(*weights, *weights), unscaled), 1e-8);
  }
  EXPECT_GT(estimable, 100);
  EXPECT_LT(estimable, 300);
}

TEST(Smoothers, ReproduceTheCurvesInTheirModel)
{
  Values x;
  Values parabola;
  Values line;
  for (int i = 0; i < 600; ++i)
  {
    x.push_back(std::log2(1 + i % 70));
    parabola.push_back(1 - x.back() + 0.1 * x.back() * x.back());
    line.push_back(3 - 2 * x.back());
  }
  const TiedPoints classes(x, parabola);
  const std::vector<LocalFit> vertices = fitLoessVertices(classes);
  const SmoothingSpline spline({x, line});
  for (const double at : {0.0, 1.3, 4.0, 6.1})
  {
    EXPECT_NEAR(fitLocally(classes, at).slope, -1 + 0.2 * at, 1e-10);
    EXPECT_NEAR(blendVertices(vertices, at), 1 - at + 0.1 * at * at, 1e-10);
    EXPECT_NEAR(spline(at), 3 - 2 * at, 1e-6);
  }
  EXPECT_NEAR(classes.interpolate(0.5), 0.55, 1e-12);
}

TEST(Smoothers, TheSplineFollowsASignalThroughNoise)
{
  Random random(4);
  Values x;
  Values y;
  for (int i = 0; i < 3000; ++i)
  {
    x.push_back(0.1 * (i % 61));
    y.push_back(random.normal(std::sin(x.back()), 0.3));
  }
  const SmoothingSpline spline({x, y});
  for (const double at : {1.0, 3.0, 4.7}) EXPECT_NEAR(spline(at), std::sin(at), 0.06);
  EXPECT_LT(spline.df(), 20);
}

TEST(Parallel, RethrowsTheFailureOfTheLowestIndex)
{
  try
  {
    parallelFor(1000, [](int i) { i % 300 == 299 ? throw std::runtime_error(std::to_string(i)) : void(); });
    FAIL();
  }
  catch (const std::runtime_error& error)
  {
    EXPECT_STREQ(error.what(), "299");
  }
}
