// The parts of PrecisionQuant, each on data whose truth is known.

#include <diffquant/methods/precision/Dropout.h>
#include <diffquant/methods/precision/IonErrors.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Random.h>

#include <gtest/gtest.h>

#include <numbers>

using namespace DiffQuant;
using namespace DiffQuant::Precision;

namespace
{
  IonModel modelOf(int samples)
  {
    return {.noise = NoiseCurve(0.04), .factors = std::vector<double>(samples, 1)};
  }

  /// Ion i lies at i / 2, and the second half of the samples 1 higher.
  Matrix parallelIons(int ions, int samples)
  {
    Matrix values(ions, samples);
    for (int i = 0; i < ions; ++i)
      for (int s = 0; s < samples; ++s) values(i, s) = i / 2.0 + (2 * s >= samples ? 1 : 0);
    return values;
  }

  /// For the second half of six samples against the first.
  IonErrors errorsOf(const Matrix& values)
  {
    const IonModel model = modelOf(6);
    std::vector<Abundances::RunFit> runs{{IonTable(values, model, 0), indices(6)}};
    runs.front().table.fitValues();
    runs.front().table.addGaps();
    const double third = 1.0 / 3;
    return findIonErrors(runs, {0, {-third, -third, -third, third, third, third}, {-0.5, -0.5, -0.5, 0.5, 0.5, 0.5}}, model);
  }
}

TEST(PrecisionStages, TheCurvesFindEachRunsLimitAndItsRandomGaps)
{
  Random random(1);
  const std::array limits{-3.0, -1.0};
  std::vector<DetectionTally> tallies(2, DetectionTally(-3));
  for (int i = 0; i < 40'000; ++i)
  {
    const double expected = random.normal(0, 2);
    const double value = random.normal(expected, 0.3);
    if (value > limits[i % 2] && random.uniform() < 0.9) tallies[i % 2].addValue(value);
    else tallies[i % 2].addGap(expected, 0.09);
  }
  const std::vector<DetectionCurve> curves = fitDetectionCurves(tallies, -3, 0);
  for (int run = 0; run < 2; ++run)
  {
    EXPECT_NEAR(curves[run].limit, limits[run], 0.1);
    EXPECT_NEAR(curves[run].at(1).seen, 0.9, 0.01);
  }
}

TEST(PrecisionStages, TheSlopeOfAChanceIsItsDerivative)
{
  const DetectionCurve curve{.centre = 1, .odds = 2, .slope = 0.5, .limit = -2, .width = 0.3};
  for (const double at : {-4.0, -2.0, 3.0})
    EXPECT_NEAR(curve.at(at, 0.1, 1).log_slope, std::log(curve.at(at + 1e-5, 0.1, 1).seen / curve.at(at - 1e-5, 0.1, 1).seen) / 2e-5, 1e-6);
}

TEST(PrecisionStages, TheNoiseCurveFollowsTheIntensity)
{
  Random random(2);
  const auto sd = [](double intensity) { return 0.3 * std::exp2(-intensity / 4); };
  std::vector<NoiseCurve::Residual> residuals(50'000);
  for (NoiseCurve::Residual& each : residuals)
  {
    each.intensity = random.normal(0, 2);
    each.size = std::abs(random.normal(0, sd(each.intensity)));
  }
  const NoiseCurve curve(residuals, 12);
  for (const double at : {-2.0, 0.0, 2.0}) EXPECT_NEAR(std::sqrt(curve(at)) / sd(at), 1, 0.05);
}

TEST(PrecisionStages, TheNoiseCurveTakesTiesInTheOrderGiven)
{
  // The 600 residuals of intensity 1 are shared out between two groups of 400: the small ones come first.
  std::vector<NoiseCurve::Residual> residuals(300, {.intensity = 1, .size = 0.1});
  residuals.insert(residuals.end(), 100, {.intensity = 2, .size = 0.4});
  residuals.insert(residuals.end(), 300, {.intensity = 1, .size = 0.4});
  residuals.insert(residuals.end(), 100, {.intensity = 0, .size = 0.1});
  const NoiseCurve curve(residuals, 2);
  EXPECT_NEAR(curve(0), 0.01 * std::numbers::pi / 2, 1e-6);
  EXPECT_NEAR(curve(2), 0.16 * std::numbers::pi / 2, 1e-6);
}

TEST(PrecisionStages, LevelsAreNotMovedByGapsOrByOneWrongPeak)
{
  Matrix values = parallelIons(5, 6);
  values(4, 0) = values(0, 5) = missing;
  values(2, 1) += 4;
  const IonModel model = modelOf(6);
  IonTable table(values, model, 0);
  table.fitValues();
  table.addGaps();
  for (int s = 0; s < 6; ++s) EXPECT_NEAR(table.abundances()[s] - table.abundances()[2], s >= 3 ? 1 : 0, 0.03);
  EXPECT_GT(table.abundanceVariances()[0], table.abundanceVariances()[2]);
}

TEST(PrecisionStages, IonsThatDisagreeOrAreNotComparedWidenTheError)
{
  EXPECT_LT(errorsOf(parallelIons(4, 6)).addedVariance(1, 1), 1e-4);
  Matrix discordant = parallelIons(4, 6);
  Matrix apart = discordant;
  for (int i = 0; i < 4; ++i)
    for (int s = 0; s < 6; ++s)
    {
      discordant(i, s) += s >= 3 ? i / 2.0 : 0;
      if ((i < 2) == (s < 3)) apart(i, s) = missing;
    }
  EXPECT_GT(errorsOf(discordant).heterogeneity.value, 4);
  EXPECT_NEAR(errorsOf(apart).of_effects, modelOf(6).effect_variance * (1.0 / 2 + 1.0 / 2), 0.01); // two means of two effects
}

TEST(PrecisionStages, TheReplicatesShowHowManyProteinsComeAndGo)
{
  Random random(3);
  std::vector<RateWeights> likelihoods;
  for (int protein = 0; protein < 2000; ++protein)
  {
    std::vector<double> low;
    for (int s = 0; s < 12; ++s)
      if (protein % 5 == 0 && random.uniform() < 0.5) low.push_back(1e-12);
    likelihoods.push_back(rateLikelihood(std::array{12}, low));
  }
  EXPECT_NEAR(meanRate(fitRateWeights(likelihoods, initialRateWeights())), 0.5 / 5, 0.01);
}
