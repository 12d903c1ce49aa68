// The screening of rows that all methods share.

#include <support/PeptideStudies.h>
#include <support/Screening.h>

#include <diffquant/testing/ResultsBuilder.h>

#include <gtest/gtest.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  const Design design = designOf({"A", "A", "B", "B", "C", "C"});
  const Contrast b_against_a{"B vs A", {-1, 1, 0}};
  constexpr double gap = missing;
}

TEST(Eligibility, GivesThePlainestReason)
{
  EXPECT_EQ(screeningIssue({1, gap, 1, 1, gap, gap}, design, b_against_a), Issue::None);
  EXPECT_EQ(screeningIssue({1, gap, 1, 1, gap, gap}, design, b_against_a, 2), Issue::TooFewValues);
  EXPECT_EQ(screeningIssue({1, 1, 1, 1, gap, gap}, design, b_against_a, 2), Issue::None);
  EXPECT_EQ(screeningIssue({1, 1, 1, 1, gap, gap}, design, Contrast::overall(), 2), Issue::TooFewValues);
  EXPECT_EQ(screeningIssue({gap, gap, 1, 1, 1, 1}, design, b_against_a, 2), Issue::OneConditionMissing);
  EXPECT_EQ(screeningIssue({gap, gap, gap, gap, 1, 1}, design, b_against_a, 2), Issue::CompleteMissing);
  EXPECT_EQ(Eligibility(Matrix(1, 3, 0), {Issue::SharedOnly}, design, {2}).screen(0, b_against_a).issue, Issue::SharedOnly);
}

TEST(Eligibility, CountsASampleOnceAndAnIonOnceInAllRuns)
{
  Study study = studyOf({"A", "A", "B", "B"}, {"P"}, matrixOf({{1, gap, 1, gap}}));
  addRun(study.experiment, indices(4), {"P"}, matrixOf({{1, 1, 1, gap}}));
  const FeatureIndex proteins = indexFeatures(study.experiment);
  const Contrast contrast{"B vs A", {-1, 1}};
  Eligibility eligibility(countMeasuredSamples(study.experiment, proteins, study.design), {Issue::None}, study.design, {});
  EXPECT_EQ(eligibility.screen(0, contrast).n_denominator, 2);
  EXPECT_EQ(eligibility.screen(0, contrast).n_numerator, 1);

  eligibility.requireIons(study.experiment, proteins, 2);
  EXPECT_TRUE(eligibility.passes(0, contrast));
  study.experiment.runs[1].features = study.experiment.runs[0].features;
  eligibility.requireIons(study.experiment, proteins, 2);
  EXPECT_FALSE(eligibility.passes(0, contrast));
}

TEST(ResultsBuilder, TestsOnlyEligibleRowsAndAdjustsOverThose)
{
  const Matrix abundances = matrixOf({{1, 1, 1, gap}, {1, 1, gap, gap}, {1, 1, 1, 1}});
  const Study study = studyOf({"A", "A", "B", "B"}, {"P", "Q", "R"}, abundances);
  const Eligibility eligibility(countMeasuredSamples(abundances, study.design), filterIssues(study.experiment.catalog), study.design, {});
  const RunLog log;
  ResultsBuilder builder("test", listGroups(study.experiment.catalog, std::vector{5, 6, 7}), eligibility, log);
  builder.addContrast({"B vs A", {-1, 1}}, [](int protein) { return TestResult{.p = protein == 0 ? 0.01 : 0.5}; });
  const Results results = builder.finish(study.experiment, {abundances, {.offsets = uniformOffsets(study.experiment)}}, study.design, {});

  const std::vector<TestResult>& rows = results.contrasts.at(0).tests;
  EXPECT_EQ(std::tuple(rows[0].adjusted_p, rows[0].n_numerator, rows[0].n_denominator, rows[0].features), std::tuple(0.02, 1, 2, 5));
  EXPECT_EQ(std::tuple(isMissing(rows[1].p), rows[1].issue, rows[1].features), std::tuple(true, Issue::OneConditionMissing, 6));
  EXPECT_EQ(results.description.references().size(), 1U);
  EXPECT_FALSE(results.normalised);
}
