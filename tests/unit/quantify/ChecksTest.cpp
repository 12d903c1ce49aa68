// The warnings about studies that normalisation cannot serve, and their silence on those that it can.

#include <support/Matchers.h>
#include <support/PeptideStudies.h>
#include <support/PlantedStudies.h>

#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Random.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  /// The warnings, one per line.
  std::string warningsOf(const Study& study, Normalization method = Normalization::Bulk)
  {
    RunLog log;
    normalise(study, {method}, log);
    std::string text;
    for (const RunLog::Message& message : log.messages())
      if (message.severity == RunLog::Severity::Warning) text += message.text + '\n';
    return text;
  }
}

TEST(NormalizationChecks, SoundStudiesDrawNoWarning)
{
  Random random(1);
  for (int seed = 1; seed <= 300; ++seed)
  {
    const PlantedOptions options{.seed = seed,
                                 .proteins = 80 + random.below(700),
                                 .conditions = 2 + random.below(4),
                                 .replicates = 2 + random.below(9),
                                 .changed = 0.2 * random.uniform(),
                                 .change = 0.5 + 2 * random.uniform(),
                                 .noise_sd = 0.1 + 0.4 * random.uniform(),
                                 .loading_sd = 0.5 * random.uniform(),
                                 .gaps = 0.2 * random.uniform()};
    EXPECT_EQ(warningsOf(plantStudy(options)), "") << "seed " << seed;
  }
}

TEST(NormalizationChecks, APullDownIsNoticedByItsShiftWhateverTheNormalisation)
{
  const PlantedStudy study = plantStudy({.replicates = 3, .changed = 0.7, .change = 3, .loading_sd = 0.1});
  for (const Normalization method : {Normalization::Bulk, Normalization::Mode, Normalization::Median})
  {
    const std::string warnings = warningsOf(study, method);
    EXPECT_MENTIONS(warnings, "it lowered 'c1' against 'c0' by ");
    EXPECT_MENTIONS(warnings, "-normalization none");
    EXPECT_MENTIONS(warnings, "-normalization_proteins");
  }
  EXPECT_EQ(warningsOf(study, Normalization::None), "");
}

TEST(NormalizationChecks, TwoLargeGroupsOfChangesAreNoticedWhereLoadingHidesTheShift)
{
  EXPECT_MENTIONS(warningsOf(plantStudy({.changed = 0.55, .change = 1.5, .loading_sd = 1})), "two large groups, 1.");
}

TEST(NormalizationChecks, ChangesWithoutABulkAreNoticed)
{
  PlantedStudy study = plantStudy({.proteins = 2000, .noise_sd = 0.1});
  Random random(2);
  for (int p = 0; p < 1800; ++p)
  {
    const double change = random.normal(0, 3);
    for (const int s : study.design.samplesOf(1)) study.values()(p, s) += change;
  }
  EXPECT_MENTIONS(warningsOf(study), "of 2000 move together");
}

TEST(NormalizationChecks, UnlikeTissuesHaveABulkHoweverPreciselyTheyAreMeasured)
{
  PlantedStudy study = plantStudy({.proteins = 2000, .noise_sd = 0.05});
  Random random(2);
  for (int p = 0; p < 2000; ++p)
  {
    const double change = random.normal(0, 0.8);
    for (const int s : study.design.samplesOf(1)) study.values()(p, s) += change;
  }
  EXPECT_EQ(warningsOf(study), "");
}

TEST(NormalizationChecks, PanelsAreNoticed)
{
  EXPECT_MENTIONS(warningsOf(plantStudy({.proteins = 30})), "rests here on only 30");
  for (const int proteins : {60, 150, 400})
    for (const double loading_sd : {0.0, 0.1})
      for (int seed = 1; seed <= 5; ++seed)
        EXPECT_MENTIONS(
            warningsOf(plantStudy({.seed = seed, .proteins = proteins, .changed = 2.0 / 3, .noise_sd = 0.2, .loading_sd = loading_sd})),
            "-normalization none")
            << proteins << " proteins, loading " << loading_sd << ", seed " << seed;
}

TEST(NormalizationChecks, ABiasThatAnotherNormalisationLeavesIsNoticed)
{
  const PlantedStudy study = plantStudy({.replicates = 60, .changed = 0.2, .noise_sd = 0.5});
  for (const Normalization method : {Normalization::Median, Normalization::Mode, Normalization::Classic})
    EXPECT_MENTIONS(warningsOf(study, method), "Use -normalization bulk");
  EXPECT_EQ(warningsOf(study), "");
  EXPECT_EQ(warningsOf(plantStudy({.replicates = 60, .noise_sd = 0.5}), Normalization::Median), "");
}

TEST(NormalizationChecks, TheLogGivesEachConditionsShiftAndShare)
{
  PlantedStudy study = plantStudy({.changed = 0.25, .noise_sd = 0, .loading_sd = 0});
  subtractFromColumns(study.values(), std::vector<double>{0, 0, 0, 0, 0.3, 0.3, 0.3, 0.3});
  RunLog log;
  normalise(study, {Normalization::Bulk}, log);
  EXPECT_MENTIONS(transcript(log), "to the conditions: c0 -0.15, c1 +0.15.");
  EXPECT_MENTIONS(transcript(log), "fold change): c0 75 %, c1 75 %.");
}

TEST(ConditionChecks, PoolsAndBlanksAreNamedWithOrWithoutNormalisation)
{
  PlantedStudy pooled = plantStudy({.conditions = 3, .loading_sd = 0});
  PlantedStudy blank = pooled;
  for (int p = 0; p < pooled.values().rows(); ++p)
  {
    const double abundance = mean(pooled.values().row(p));
    for (const int s : pooled.design.samplesOf(2))
    {
      pooled.values()(p, s) = std::lerp(abundance, pooled.values()(p, s), 0.3);
      if ((p + s) % 5 != 0) blank.values()(p, s) = missing;
    }
  }
  for (const Normalization method : {Normalization::Bulk, Normalization::None})
  {
    EXPECT_MENTIONS(warningsOf(pooled, method),
                    "'c2' affects the variances of every comparison, even those that do not include it, and its variance");
    EXPECT_MENTIONS(warningsOf(blank, method),
                    "'c2' affects the variances of every comparison, even those that do not include it, and its number of values");
    EXPECT_EQ(warningsOf(pooled, method).find("'c0'"), std::string::npos);
  }
}
