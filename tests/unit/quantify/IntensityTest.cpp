// -normalization sum and trend, and the warnings that name them.

#include <support/Matchers.h>
#include <support/PeptideStudies.h>
#include <support/PlantedStudies.h>

#include <diffquant/base/Error.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Random.h>

#include <omp.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  /// Adds bias(x) to the sample's values, where x is the distance from the middle intensity in log2.
  void bend(PlantedStudy& study, int sample, const std::function<double(double)>& bias)
  {
    for (int p = 0; p < study.values().rows(); ++p) study.values()(p, sample) += bias(study.values()(p, sample) - 20);
  }

  /// The largest mean change of c1 against c0 in a range of intensity, among the proteins from `first` on.
  double largestBias(const Study& study, const Matrix& abundances, int first)
  {
    std::vector<RunningMean> ranges(5);
    for (int p = first; p < abundances.rows(); ++p)
    {
      const auto mean_in = [&](int condition) { return mean(pick(abundances.row(p), study.design.samplesOf(condition))); };
      const double range = std::round((mean(abundances.row(p)) - 20) / 1.5);
      ranges[static_cast<int>(std::clamp(range, -2.0, 2.0)) + 2].add(mean_in(1) - mean_in(0));
    }
    double largest = 0;
    for (const RunningMean& range : ranges) largest = std::max(largest, std::abs(range.value()));
    return largest;
  }

  /// Ten abundant proteins rise in c1 and displace the others, so that the total stays.
  PlantedStudy plantDisplacement(int seed)
  {
    PlantedStudy study = plantStudy({.seed = seed, .replicates = 3, .noise_sd = 0.1, .loading_sd = 0.4});
    for (int s = 0; s < 6; ++s)
    {
      double total = 0;
      for (int p = 0; p < study.values().rows(); ++p)
      {
        if (p < 10) study.values()(p, s) = study.loadings[s] + (s < 3 ? 25 : 30);
        total += std::exp2(study.values()(p, s) - study.loadings[s] - 30);
      }
      for (int p = 0; p < study.values().rows(); ++p) study.values()(p, s) -= std::log2(total);
    }
    return study;
  }
}

TEST(Sum, GivesEverySampleTheSameTotal)
{
  const PlantedStudy study = plantStudy({.changed = 0.3, .change = 2, .gaps = 0.2});
  RunLog log;
  Matrix intensities = normalise(study, {Normalization::Sum}, log).abundances;
  for (double& value : intensities.values()) value = isMissing(value) ? 0 : std::exp2(value);
  const std::vector<double> means = columnMeans(intensities);
  for (const double own : means) EXPECT_NEAR(own / means.front(), 1, 1e-12);
  EXPECT_EQ(countWarnings(log, "a change in the share of the total"), 1);
}

TEST(Sum, IsNamedWhereTheScatterOfLoadingHidesADisplacement)
{
  for (int seed = 1; seed <= 20; ++seed)
  {
    RunLog log;
    normalise(plantDisplacement(seed), {}, log);
    EXPECT_EQ(countWarnings(log, "-normalization sum"), 1) << "seed " << seed;
  }
}

TEST(Trend, RemovesATiltOrABendAndKeepsTheChanges)
{
  const std::vector<std::function<double(double)>> biases{[](double x) { return 0.1 * x; },
                                                          [](double x) { return 0.15 * std::min(x, 0.0); }};
  for (const auto& bias : biases)
    for (int seed = 1; seed <= 5; ++seed)
    {
      PlantedStudy study = plantStudy({.seed = seed, .proteins = 3000, .changed = 0.2, .change = 1.5, .noise_sd = 0.15, .gaps = 0.05});
      for (const int s : study.design.samplesOf(1)) bend(study, s, bias);
      RunLog warned;
      RunLog silent;
      EXPECT_GT(largestBias(study, normalise(study, {}, warned).abundances, 600), 0.25);
      EXPECT_EQ(countWarnings(warned, "-normalization trend removes it"), 1);

      const Matrix abundances = normalise(study, {Normalization::Trend}, silent).abundances;
      EXPECT_LT(largestBias(study, abundances, 600), 0.05); // half a standard error
      EXPECT_EQ(countWarnings(silent, "depend on the intensity") + countWarnings(silent, "still differ"), 0);
      const std::vector<double> changed = columnMeans(abundances.selectRows(indices(600)));
      EXPECT_NEAR(mean(pick(changed, study.design.samplesOf(1))) - mean(pick(changed, study.design.samplesOf(0))), 1.5, 0.2);
    }
}

TEST(Trend, TiltsThatReplicatesShowAsMuchDrawNoWarning)
{
  Random random(1);
  int warnings = 0;
  for (int seed = 1; seed <= 100; ++seed)
  {
    PlantedStudy study = plantStudy({.seed = seed, .proteins = 1000, .noise_sd = 0.1});
    for (int s = 0; s < 8; ++s) bend(study, s, [tilt = random.normal(0, 0.08)](double x) { return tilt * x; });
    RunLog log;
    normalise(study, {}, log);
    warnings += countWarnings(log, "depend on the intensity");
  }
  EXPECT_LE(warnings, 4); // the test is made at 1 %
}

TEST(Trend, DoesNotDependOnLoadingOrThreads)
{
  PlantedStudy study = plantStudy({.conditions = 3, .changed = 0.2, .gaps = 0.2});
  RunLog log;
  omp_set_num_threads(1);
  const std::vector<double> expected = presentValues(normalise(study, {Normalization::Trend}, log).abundances.values());
  omp_set_num_threads(3);
  EXPECT_EQ(presentValues(normalise(study, {Normalization::Trend}, log).abundances.values()), expected);

  subtractFromColumns(study.values(), std::vector<double>{2, 0, -1, 0, 0, 0, -3, 0, 0, 1, 1, 0});
  const std::vector<double> found = presentValues(normalise(study, {Normalization::Trend}, log, {}).abundances.values());
  for (int i = 0; i < length(found); ++i) ASSERT_NEAR(found[i], expected[i], 0.01);
}

TEST(Trend, GivesWayToBulkOnFewProteinsAndSaysSo)
{
  RunLog log;
  EXPECT_EQ(normalise(plantStudy({.proteins = 80}), {Normalization::Trend}, log).normalization.way, AppliedNormalization::Way::Bulk);
  EXPECT_EQ(countWarnings(log, "-normalization trend needs"), 1);
}

TEST(SumAndTrend, RefuseRowsThatWereBroughtToACommonMean)
{
  PlantedStudy study = plantStudy();
  for (int p = 0; p < study.values().rows(); ++p)
    for (const double centre = mean(study.values().row(p)); double& value : study.values().row(p)) value += 6.6 - centre;
  RunLog log;
  EXPECT_THROW(normalise(study, {Normalization::Sum}, log), Error);
  EXPECT_THROW(normalise(study, {Normalization::Trend}, log), Error);
}
