// A comparison's unchanged proteins centre on 0, whatever other conditions the design holds.

#include <support/Matchers.h>
#include <support/PeptideStudies.h>
#include <support/PlantedStudies.h>

#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Random.h>

#include <algorithm>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  constexpr int proteins = 800;
  constexpr double noise_sd = 0.2;

  /// Condition 2t is tissue t untreated, and 2t + 1 treated.
  struct Tissues
  {
    int count = 2;
    int replicates = 5;
    double tissue_sd = 1;
    double changed = 0.1;
    bool paired = false;  ///< Each animal gives all tissues.
    bool batches = false; ///< Each replicate is in one, and they are a block.
    double lacking = 0;   ///< The share of the proteins that each tissue but the first lacks.

    [[nodiscard]] double standardError() const { return noise_sd * std::sqrt(2.0 / replicates); }
  };

  Tissues drawTissues(Random& random)
  {
    return {.count = 2 + random.below(7),
            .replicates = 3 + random.below(5),
            .tissue_sd = 0.2 + 1.5 * random.uniform(),
            .changed = 0.3 * random.uniform(),
            .paired = random.below(2) == 0,
            .batches = random.below(3) == 0,
            .lacking = 0.25 * random.below(2)};
  }

  std::vector<double> drawNormals(int count, double deviation, Random& random)
  {
    std::vector<double> values(count);
    for (double& value : values) value = random.normal(0, deviation);
    return values;
  }

  PlantedStudy plantTissues(const Tissues& tissues, int seed)
  {
    const int n = tissues.replicates;
    PlantedStudy study =
        plantStudy({.seed = seed, .proteins = proteins, .conditions = 2 * tissues.count, .replicates = n, .noise_sd = noise_sd});
    Random random(1000 + seed);
    for (int p = 0; p < proteins; ++p)
    {
      std::vector<double> of_tissue = drawNormals(tissues.count, tissues.tissue_sd, random);
      for (int t = 1; t < tissues.count; ++t) of_tissue[t] = random.uniform() < tissues.lacking ? missing : of_tissue[t];
      const std::vector<double> of_batch = drawNormals(n, tissues.batches ? 0.5 : 0, random);
      const double change = p < tissues.changed * proteins ? 1 : 0;
      for (int s = 0; s < study.values().columns(); ++s)
        study.values()(p, s) += of_tissue[s / (2 * n)] + of_batch[s % n] + change * (s / n % 2);
    }
    Factor batches{"batch", std::vector<std::string>(n)};
    for (int s = 0; s < study.values().columns(); ++s)
    {
      if (tissues.paired) study.design.samples[s].subject = fmt::format("animal{}", s % (2 * n));
      batches.category.push_back(s % n);
    }
    if (tissues.batches) study.design.blocks = {batches};
    return study;
  }

  Quantities normalizeFor(const Study& study, const Contrasts& contrasts, Normalization method, RunLog& log)
  {
    const FeatureIndex features = indexFeatures(study.experiment);
    const NormalizationPlan plan = planNormalization(study.experiment, study.design, contrasts, features, {method}, {true}, log);
    return quantify(study.experiment, study.design, features, plan, {.summary = {Summary::Input}}, log);
  }

  Contrast contrastOf(const Study& study, std::vector<double> weights)
  {
    weights.resize(study.design.conditions.size());
    return {"asked", weights};
  }
}

TEST(OtherConditions, UnlikeTissuesDoNotMoveAComparisonWithinOne)
{
  Random random(1);
  RunningMean squares;
  for (int seed = 1; seed <= 40; ++seed)
  {
    const Tissues tissues = drawTissues(random);
    const PlantedStudy study = plantTissues(tissues, seed);
    RunLog log;
    const Quantities quantities = normalizeFor(study, {contrastOf(study, {-1, 1})}, Normalization::Bulk, log);
    EXPECT_EQ(countWarnings(log, ""), 0) << "seed " << seed << '\n' << transcript(log);
    for (int t = 0; t < tissues.count; ++t)
    {
      const double error = shiftError(study, quantities, 2 * t + 1, 2 * t) / tissues.standardError();
      EXPECT_NEAR(error, 0, 0.3) << "seed " << seed << ", tissue " << t;
      squares.add(error * error);
    }
  }
  EXPECT_LT(std::sqrt(squares.value()), 0.1); // the peak of 500 proteins is uncertain by 0.07 on its own
}

TEST(OtherConditions, DosesInBetweenDoNotMoveTheComparisonOfTheEnds)
{
  const double standard_error = noise_sd * std::sqrt(2.0 / 5);
  for (int seed = 1; seed <= 10; ++seed)
  {
    PlantedStudy study = plantStudy({.seed = seed, .proteins = 2000, .conditions = 6, .replicates = 5, .noise_sd = noise_sd});
    for (int p = 0; p < 800; ++p)
      for (int s = 0; s < 30; ++s) study.values()(p, s) += 0.1 * study.design.samples[s].condition;
    RunLog log;
    EXPECT_NEAR(shiftError(study, normalise(study, {}, log), 5, 0) / standard_error, 0, 0.3) << "seed " << seed;
  }
}

TEST(OtherConditions, ANormalisationOfSingleSamplesThatTheyMisleadDrawsAWarning)
{
  const Tissues tissues{.changed = 0.3};
  for (const Normalization method : {Normalization::Median, Normalization::Mode, Normalization::Classic})
    for (int seed = 1; seed <= 5; ++seed)
    {
      const PlantedStudy study = plantTissues(tissues, seed);
      RunLog log;
      EXPECT_GT(shiftError(study, normalizeFor(study, {contrastOf(study, {-1, 1})}, method, log)), tissues.standardError() / 2);
      EXPECT_EQ(countWarnings(log, "Use -normalization bulk"), 1);
    }
}

TEST(OtherConditions, TheContrastsChooseTheWarningsAndNeverTheOffsets)
{
  for (const int count : {2, 7})
  {
    const PlantedStudy study = plantTissues({.count = count, .tissue_sd = 2, .paired = true}, 1);
    const Contrast within = contrastOf(study, {-1, 1});
    const Contrast interaction = contrastOf(study, {1, -1, -1, 1});
    const Contrast across = contrastOf(study, {-0.5, -0.5, 0.5, 0.5});
    RunLog sound;
    RunLog doubtful;
    EXPECT_EQ(normalizeFor(study, {within, interaction}, Normalization::Bulk, sound).normalization.offsets,
              normalizeFor(study, {within, across}, Normalization::Bulk, doubtful).normalization.offsets);
    EXPECT_EQ(countWarnings(sound, ""), 0) << transcript(sound);
    EXPECT_EQ(countWarnings(doubtful, "the denominator of 'asked'"), 1) << transcript(doubtful);
  }
}
