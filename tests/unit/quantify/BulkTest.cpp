// -normalization bulk against planted loadings, and its invariances.

#include <support/Matchers.h>
#include <support/PeptideStudies.h>
#include <support/PlantedStudies.h>

#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/FactorModel.h>
#include <diffquant/stats/Random.h>

#include <omp.h>

#include <algorithm>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Values = std::vector<double>;
using Way = AppliedNormalization::Way;

namespace
{
  Quantities normalized(const Study& study, Normalization method = Normalization::Bulk)
  {
    RunLog log;
    return normalise(study, {method}, log);
  }

  Values offsetsOf(const Study& study)
  {
    return normalized(study).normalization.offsets.front();
  }

  void expectNear(const Values& found, const Values& expected, double tolerance)
  {
    ASSERT_EQ(found.size(), expected.size());
    for (int s = 0; s < length(found); ++s) EXPECT_NEAR(found[s], expected[s], tolerance) << "sample " << s;
  }

  Values centred(Values values)
  {
    const double centre = mean(values);
    for (double& value : values) value -= centre;
    return values;
  }
}

TEST(Bulk, WithoutNoiseItFindsTheLoadingsExactly)
{
  const PlantedStudy study = plantStudy({.conditions = 3, .changed = 0.4, .noise_sd = 0});
  expectNear(offsetsOf(study), centred(study.loadings), 1e-9);
}

TEST(Bulk, ItsErrorShrinksInACohortWhereThatOfTheModeStays)
{
  for (const double changed : {0.2, 0.4})
  {
    const PlantedStudy study = plantStudy({.replicates = 100, .changed = changed, .noise_sd = 0.5, .gaps = 0.1});
    EXPECT_GT(shiftError(study, normalized(study, Normalization::Mode)), 0.1);
    EXPECT_NEAR(shiftError(study, normalized(study)), 0, 0.02); // the standard error of one protein's change is 0.07
  }
}

TEST(Bulk, RecurringSubjectsSharpenItWithoutBeingABlock)
{
  PlantedStudy study = plantStudy({.replicates = 8, .changed = 0.3, .noise_sd = 0.1, .subject_sd = 1.5});
  EXPECT_NEAR(shiftError(study, normalized(study)), 0, 0.015);
  for (Sample& sample : study.design.samples) sample.subject = sample.name;
  EXPECT_GT(shiftError(study, normalized(study)), 0.05);
}

TEST(Bulk, OneRecurringSubjectDoesNotCostTheOthersTheirSay)
{
  PlantedStudy study = plantStudy({.changed = 0.2});
  const Values unpaired = offsetsOf(study);
  study.design.samples[4].subject = study.design.samples[0].subject;
  EXPECT_EQ(offsetsOf(study), unpaired);
}

TEST(Bulk, SubjectsThatLinkOnlySomeConditionsStillSharpenThose)
{
  // Two groups of subjects, each before and after: c0 and c1 share their subjects, and so do c2 and c3.
  PlantedStudy study = plantStudy({.conditions = 4, .replicates = 8, .changed = 0.3, .noise_sd = 0.1, .subject_sd = 1.5});
  for (Sample& sample : study.design.samples) sample.subject += sample.condition < 2 ? "x" : "y";
  const Quantities quantities = normalized(study);
  EXPECT_NEAR(shiftError(study, quantities, 1, 0), 0, 0.015);
  EXPECT_NEAR(shiftError(study, quantities, 3, 2), 0, 0.015);
}

TEST(Bulk, ACovariateThatMovesEveryProteinDoesNotBlurIt)
{
  PlantedStudy study = plantStudy({.replicates = 10, .changed = 0.3, .noise_sd = 0.1});
  Random random(2);
  Covariate age{"age"};
  for (int s = 0; s < 20; ++s) age.value.push_back(random.normal(s < 10 ? 40 : 50, 10));
  for (int p = 0; p < study.values().rows(); ++p)
  {
    const double slope = random.normal(0, 0.1);
    for (int s = 0; s < 20; ++s) study.values()(p, s) += slope * age.value[s];
  }
  EXPECT_GT(shiftError(study, normalized(study)), 0.15);
  study.design.covariates = {age};
  const Quantities quantities = normalized(study);
  // What the offsets share with age is not determined, and no adjusted contrast depends on it.
  Values errors = quantities.normalization.offsets.front();
  for (int s = 0; s < 20; ++s) errors[s] -= study.loadings[s];
  std::vector<int> conditions(20, 0);
  std::fill(conditions.begin() + 10, conditions.end(), 1);
  const FactorModel model({conditions}, study.design.covariateMatrix());
  FactorFit fit(model);
  fit.fit(errors);
  EXPECT_NEAR(fit.difference(0, 1).value, 0, 0.015);
}

TEST(Bulk, ManyConditionsAreLevelledThroughAFew)
{
  const PlantedStudy study = plantStudy({.conditions = 40, .replicates = 3, .changed = 0.25, .change = 2, .gaps = 0.1});
  const Quantities quantities = normalized(study);
  for (int c = 1; c < 40; ++c) EXPECT_NEAR(shiftError(study, quantities, c), 0, 0.07) << c;
}

TEST(Bulk, OrderOfRowsAndSamplesAndThreadsDoNotMatter)
{
  for (const int conditions : {3, 12})
  {
    PlantedStudy study = plantStudy({.conditions = conditions, .changed = 0.2, .gaps = 0.2});
    omp_set_num_threads(1);
    const Values expected = offsetsOf(study);
    omp_set_num_threads(3);
    EXPECT_EQ(offsetsOf(study), expected);

    std::vector<int> rows = indices(study.values().rows());
    std::vector<int> columns = indices(study.values().columns());
    std::ranges::reverse(rows);
    std::ranges::reverse(columns);
    std::vector<std::string> labels;
    labels.reserve(columns.size());
    for (const int s : columns) labels.push_back(study.design.conditions[study.design.samples[s].condition]);
    Study reversed = selectRows(study, rows);
    reversed.design = designOf(labels);
    reversed.experiment.runs[0].values = study.values().select(rows, columns);
    expectNear(offsetsOf(reversed), pick(expected, columns), 1e-7);
  }
}

TEST(Bulk, OnFeaturesALoadingIsTakenOutExactlyDespiteGaps)
{
  PlantedStudy study = plantStudy({.changed = 0.2, .gaps = 0.3});
  RunLog log;
  const Values before = normalise(study, {Normalization::Bulk}, log, {}).normalization.offsets.front();
  const Values more = centred({3, 0, 0, -1, 0, 0, 2, 0});
  subtractFromColumns(study.values(), more);
  Values after = normalise(study, {Normalization::Bulk}, log, {}).normalization.offsets.front();
  for (int s = 0; s < 8; ++s) after[s] += more[s];
  expectNear(after, before, 1e-9);
}

TEST(Bulk, ABlankWithCarryOverDoesNotMoveTheOthers)
{
  PlantedStudy study = plantStudy({.conditions = 3, .changed = 0.03});
  for (int p = 22; p < study.values().rows(); ++p)
    for (const int s : study.design.samplesOf(2)) study.values()(p, s) = missing;
  EXPECT_NEAR(shiftError(study, normalized(study)), 0, 0.04);
}

TEST(Bulk, ReferencesFollowTheTestedSamplesAndAnEmptySampleStays)
{
  PlantedStudy study = plantStudy({.replicates = 5});
  study.design.samples[0].role = Sample::Role::Reference;
  study.design.samples[0].condition = -1;
  for (int p = 0; p < study.values().rows(); ++p) study.values()(p, 9) = missing;
  const Values offsets = offsetsOf(study);
  EXPECT_NEAR(offsets[0] - offsets[1], study.loadings[0] - study.loadings[1], 0.06);
  EXPECT_EQ(offsets[9], 0);
}

TEST(Bulk, ConstantProteinsAloneServeIfTheyAreEnough)
{
  const PlantedStudy study = plantStudy({.changed = 0.9, .noise_sd = 0.1});
  for (const auto& [count, way] : {std::pair{60, Way::Bulk}, {10, Way::Median}})
  {
    NormalizationOptions options{Normalization::Bulk};
    for (int p = 600 - count; p < 600; ++p) options.constant_proteins.push_back(fmt::format("P{}", p));
    RunLog log;
    const Quantities quantities = normalise(study, options, log);
    EXPECT_NEAR(shiftError(study, quantities), 0, 0.07);
    EXPECT_EQ(std::pair(quantities.normalization.way, quantities.normalization.rows), std::pair(way, count));
    EXPECT_EQ(countWarnings(log, ""), 0);
  }
}

TEST(Bulk, ClassicStandsInWithoutReplicatesOrWithFewProteins)
{
  for (const PlantedOptions& options : {PlantedOptions{.replicates = 1}, {.proteins = 19}, {.proteins = 4}})
  {
    const PlantedStudy study = plantStudy(options);
    RunLog log;
    EXPECT_EQ(normalise(study, {Normalization::Bulk}, log).normalization.offsets,
              normalized(study, Normalization::Classic).normalization.offsets);
    EXPECT_MENTIONS(transcript(log), "classic stands in for bulk");
  }
}

TEST(Auto, MeansBulkExceptForPublishedTestsAndLevelsThatAreNormalised)
{
  PlantedStudy study = plantStudy();
  RunLog log;
  EXPECT_EQ(normalise(study, {}, log).normalization.way, Way::Bulk);
  EXPECT_EQ(normalise(study, {}, log, {.auto_is_classic = true}).normalization.way, Way::Mode);
  study.experiment.kind.normalised = true;
  EXPECT_EQ(normalise(study, {}, log).normalization.way, Way::DoneBefore);
  EXPECT_EQ(normalise(study, {Normalization::Bulk}, log).normalization.way, Way::Bulk);
  EXPECT_EQ(normalise(study, {Normalization::Auto, {"P1"}}, log).normalization.way, Way::Median);
}
