#include <support/Designs.h>
#include <support/Screening.h>

#include <diffquant/methods/tmt/PlanningVariance.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Random.h>
#include <diffquant/testing/SampleSize.h>

#include <gtest/gtest.h>

using namespace DiffQuant;
using namespace DiffQuant::Tmt;
using Testing::isobaricDesign;

namespace
{
  const Contrasts b_against_a{{"B vs A", {-1, 1}}};
  const Moderation unmoderated{{}, 1000};

  std::string chosenModel(const Design& design)
  {
    return modelName(Layout(design).chooseTerms(design.testedSamples()));
  }

  TestResult testOne(const Design& design, const std::vector<double>& abundances, const Contrasts& contrasts = b_against_a,
                     const Moderation& moderation = unmoderated, int min_values = 0)
  {
    if (const Issue issue = Testing::screeningIssue(abundances, design, contrasts.front(), min_values); issue != Issue::None)
      return {.issue = issue};
    return testContrast(fitProtein(abundances, Layout(design), contrasts), 0, moderation);
  }

  ProteinModel modelWith(Variance residual, bool degenerate = false)
  {
    return {.residual = residual, .degenerate = degenerate};
  }
}

TEST(ModelChoice, FollowsTheDesign)
{
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      // One subject per condition.
      {{"1: A/a A/a B/b"}, "Group"},
      {{"1: A/a B/b", "2: A/a B/b"}, "Group+Run"},
      {{"1: A/a B/b", "1: A/a B/b"}, "Group+Run"},
      {{"1: A/a B/b", "1: A/a B/b", "2: A/a B/b"}, "Group+Mixture+MixtureTechRep"},
      // Repeated measures.
      {{"1: A/a B/a A/b B/b"}, "Group+Subject"},
      {{"1: A/a B/a", "2: A/b B/b"}, "Group+Subject"},
      {{"1: A/a B/a A/b B/b", "1: A/a B/a"}, "Group+Run+Subject"},
      {{"1: A/a B/a", "1: A/a B/a", "2: A/b B/b"}, "Group+Mixture+MixtureTechRep+Subject"},
      // Independent subjects.
      {{"1: A/a A/b B/c"}, "Group"},
      {{"1: A/a B/b", "2: A/c B/d"}, "Group+Run"},
      {{"1: A/a A/b B/c", "1: A/a A/b B/c"}, "Group+Run+Subject"},
      {{"1: A/a B/b", "1: A/a B/b", "2: A/c B/d"}, "Group+Mixture+MixtureTechRep+Subject"},
      // Technical replicates in channels or mixtures of their own.
      {{"1: A/a A/a A/b B/c"}, "Group+Subject"},
      {{"1: A/a A/b B/c", "2: A/a A/b B/c"}, "Group+Run+Subject"},
      {{"1: A/a A/a B/a A/b B/b"}, "Group+Subject+SubjectGroup"},
      {{"1: A/a B/a A/b B/b", "2: A/a B/a A/b B/b"}, "Group+Run+Subject+SubjectGroup"},
      // A term with an abundance per value gives way to the next model.
      {{"1: A/a B/b", "1: A/c B/d", "2: A/e B/f"}, "Group+Run"},
      {{"1: A/a", "2: A/b", "3: B/c"}, "Group"},
      // Without names, the runs of a mixture still hold the same subjects.
      {{"1: A A B", "1: A A B"}, "Group+Run+Subject"}};
  for (const auto& [runs, model] : cases) EXPECT_EQ(chosenModel(isobaricDesign(runs)), model) << join(runs, " | ");
}

TEST(ModelChoice, ABlockTakesOverTheTermsThatItFits)
{
  Design design = isobaricDesign({"1: A/a B/b", "1: A/a B/b", "2: A/c B/d", "2: A/c B/d"});
  design.blocks.push_back(design.plexes());
  EXPECT_EQ(chosenModel(design), "Group+MixtureTechRep+Subject");
}

TEST(ProteinModel, PairedSubjectsGiveThePairedTTest)
{
  const std::vector<double> differences{0.5, 0.9, 0.4, 1.4};
  const std::vector<double> abundances{10, 10.5, 13, 13.9, 8, 8.4, 11, 12.4, 99};
  const TestResult test = testOne(isobaricDesign({"1: A/a B/a A/b B/b A/c B/c A/d B/d Norm"}), abundances);
  EXPECT_NEAR(test.log2fc, mean(differences), 1e-10);
  EXPECT_NEAR(test.se, std::sqrt(variance(differences) / 4), 1e-9);
  EXPECT_NEAR(test.df, 3, 1e-7);
}

TEST(ProteinModel, TechnicalRunsAddNoDegreesOfFreedom)
{
  const std::vector<double> abundances{10, 11, 14, 17, 11.2, 11.9, 15.1, 17.8};
  const TestResult test = testOne(isobaricDesign({"1: A/a A/b B/c B/d", "1: A/a A/b B/c B/d"}), abundances);
  const TestResult of_means = testOne(isobaricDesign({"1: A A B B"}), {10.6, 11.45, 14.55, 17.4});
  EXPECT_NEAR(test.log2fc, of_means.log2fc, 1e-9);
  EXPECT_NEAR(test.se, of_means.se, 1e-8);
  EXPECT_NEAR(test.df, 2, 1e-6);
}

TEST(ProteinModel, AContrastThatLacksAConditionHasNoNumber)
{
  const Design design = isobaricDesign({"1: A A B B C C D D"});
  const TestResult test = testOne(design, {1, 3, 3, 5, 9, 11, missing, missing}, {{"interaction", {1, -1, -1, 1}}});
  EXPECT_EQ(test.issue, Issue::NotEstimable);
  EXPECT_TRUE(isMissing(test.log2fc));
}

TEST(ProteinModel, RowsWithoutATestSayWhy)
{
  const Design design = isobaricDesign({"1: A A B B C C"});
  const Contrasts contrasts{{"B vs A", {-1, 1, 0}}};
  const auto issue = [&](const std::vector<double>& abundances, int min_values = 0) {
    const TestResult test = testOne(design, abundances, contrasts, unmoderated, min_values);
    EXPECT_TRUE(isMissing(test.p));
    return test.issue;
  };
  EXPECT_EQ(issue({1, 2, missing, missing, 3, 4}), Issue::OneConditionMissing);
  EXPECT_EQ(issue({missing, missing, missing, missing, 3, 4}), Issue::CompleteMissing);
  EXPECT_EQ(issue({1, missing, 2, missing, 3, missing}), Issue::SingleMeasurePerCondition);
  EXPECT_EQ(issue({1, 2, 3, missing, 3, 4}, 2), Issue::TooFewValues);
  EXPECT_EQ(issue({1, 1, 3, 3, 4, 4}), Issue::FitFailed);
}

TEST(ProteinModel, AConditionConfoundedWithTheRunOrABlockGetsNoPValue)
{
  Design design = isobaricDesign({"1: A A A", "2: B B B"});
  const std::vector<double> abundances{1, 1.1, 1.3, 5, 5.2, 5.1};
  const TestResult with_run = testOne(design, abundances);
  EXPECT_TRUE(isMissing(with_run.p));
  EXPECT_EQ(with_run.issue, Issue::NotEstimable);
  EXPECT_EQ(flagNames(with_run.flags), "degenerateFit");
  design.blocks.push_back(design.plexes());
  EXPECT_TRUE(isMissing(testOne(design, abundances).log2fc));
  EXPECT_EQ(testOne(design, abundances).issue, Issue::NotEstimable);
}

TEST(ProteinModel, ACovariateIsAdjustedFor)
{
  Design design = isobaricDesign({"1: A A B B", "2: A A B B", "3: A A B B"});
  Random random(1);
  design.covariates.push_back({"age", {}});
  std::vector<double> abundances;
  std::vector<double> with_age;
  for (const Sample& sample : design.samples)
  {
    design.covariates[0].value.push_back(random.normal(40 + 10 * sample.condition, 10));
    abundances.push_back(random.normal(std::stoi(sample.plex), 0.2));
    with_age.push_back(abundances.back() + 0.1 * design.covariates[0].value.back());
  }
  EXPECT_NEAR(testOne(design, with_age).log2fc, testOne(design, abundances).log2fc, 1e-8);
  EXPECT_NEAR(testOne(design, with_age).p, testOne(design, abundances).p, 1e-7);
}

TEST(ProteinModel, NullPValuesAreUniformWithMixturesRunsSubjectsAndGaps)
{
  const Design design = isobaricDesign({"1: A A A B B B", "1: A A A B B B", "2: A A B B B B", "2: A A B B B B", "3: A A A A B B"});
  const Layout layout(design);
  Random random(2);
  int small = 0;
  constexpr int null_proteins = 1000;
  for (int p = 0; p < null_proteins; ++p)
  {
    Matrix effects(length(all_terms), length(design.samples));
    for (double& effect : effects.values()) effect = random.normal(0, 0.3);
    std::vector<double> abundances;
    for (int s = 0; s < length(design.samples); ++s)
    {
      abundances.push_back(random.below(10) == 0 ? missing : random.normal(15, 0.15));
      for (const Term term : all_terms) abundances.back() += effects(static_cast<int>(term), layout.categories(term)[s]);
    }
    small += testContrast(fitProtein(abundances, layout, b_against_a), 0, unmoderated).p < 0.05 ? 1 : 0;
  }
  EXPECT_NEAR(small, 0.05 * null_proteins, 21); // three standard deviations
}

TEST(Moderation, ShrinksTheVarianceAndAddsDegreesOfFreedomUpToTheTotal)
{
  const Design design = isobaricDesign({"1: A A B B"});
  const TestResult test = testOne(design, {1, 3, 5, 7}, b_against_a, {{5, 4}, 1000});
  EXPECT_NEAR(test.se, std::sqrt((2 * 2 + 4 * 5) / 6.0), 1e-12);
  EXPECT_EQ(test.df, 6);
  EXPECT_EQ(testOne(design, {1, 3, 5, 7}, b_against_a, {{5, infinite}, 30}).df, 30);

  const TestResult single = testOne(design, {1, missing, 5, missing}, b_against_a, {{5, 4}, 1000});
  EXPECT_NEAR(single.se, std::sqrt(10), 1e-12);
  EXPECT_EQ(single.issue, Issue::SingleMeasurePerCondition);
}

TEST(Moderation, DegenerateFitsDoNotShapeThePrior)
{
  std::vector<ProteinModel> models{modelWith({0.1, 8}), modelWith({0.5, 8}), modelWith({2, 8})};
  const Variance prior = poolModels(models, true).prior;
  models.push_back(modelWith({1e-9, 1e-6}, true));
  EXPECT_TRUE(std::isfinite(prior.df));
  EXPECT_EQ(poolModels(models, true).prior.df, prior.df);
  EXPECT_EQ(poolModels(models, true).prior.value, prior.value);
  EXPECT_EQ(poolModels(models, false).prior.df, 0);
}

TEST(SampleSize, CountsTheSubjectsVarianceButNotTheMixtures)
{
  ProteinModel model = modelWith({0.01, 5});
  model.variances = {5, 0.02, missing, 0.04};
  EXPECT_DOUBLE_EQ(planningVariance(std::vector{model}), 0.07);
}

TEST(SampleSize, ReplicatesAreRoundedUpAndReachThePower)
{
  const Table plan = planSampleSize(0.07, {.fold_changes = {1.2, 8}, .replicates = {}}, 0.05);
  const std::vector<double>& replicates = plan["numSample"].numbers;
  // z(0.9) = 1.2816, and the abundance 0.045 / 95.05 has z = 3.4953.
  EXPECT_EQ(replicates.front(), std::ceil(2 * 0.07 * std::pow((1.2816 + 3.4953) / std::log2(1.2), 2)));
  EXPECT_EQ(replicates.back(), 2);
  for (int i = 0; i < 500; i += 50)
  {
    EXPECT_GE(powerReached(0.07, plan["desiredFC"].numbers[i], static_cast<int>(replicates[i]), 0.05), 0.9);
    EXPECT_LE(powerReached(0.07, plan["desiredFC"].numbers[i], static_cast<int>(replicates[i]) - 1, 0.05), 0.9);
  }
}
