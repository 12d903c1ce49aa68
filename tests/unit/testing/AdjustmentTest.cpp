// The change of a site less that of its protein.

#include <diffquant/stats/Distributions.h>
#include <diffquant/testing/Adjustment.h>
#include <diffquant/testing/ProteinMatching.h>

#include <gtest/gtest.h>

using namespace DiffQuant;

namespace
{
  TestResult subtract(double site_df, double protein_df)
  {
    TestResult site;
    site.setTTest(2, 0.3, site_df);
    subtractChange(site, {0.5, 0.4, protein_df});
    return site;
  }
}

TEST(Adjustment, VariancesAddAndEitherSideMayHaveInfiniteDegreesOfFreedom)
{
  EXPECT_DOUBLE_EQ(subtract(9, 16).log2fc, 1.5);
  EXPECT_DOUBLE_EQ(subtract(9, 16).se, 0.5);
  EXPECT_NEAR(subtract(9, 16).df, 25, 1e-12); // the sum, when the variances are in proportion to them
  EXPECT_NEAR(subtract(infinite, 16).df, 16 / (0.64 * 0.64), 1e-12);
  EXPECT_EQ(subtract(infinite, infinite).df, infinite);
  EXPECT_NEAR(subtract(infinite, infinite).p, 2 * normalCdf(-3), 1e-15);
}

TEST(Adjustment, ARowKeepsItsOwnTestWithoutAStandardErrorAndAnEstimateNeedsNone)
{
  Results results{
      .proteins = std::vector<ResultProtein>(4, {.accessions = "P"}), .design = {.conditions = {"A", "B"}}, .level = RowLevel::Site};
  std::vector<TestResult> tests{subtract(9, 16), {.log2fc = 2, .p = 0.01}, {.log2fc = 2}, {.issue = Issue::OneConditionMissing}};
  results.contrasts.push_back({{"up", {-1, 1}}, tests});
  const std::string reverse = defineContrast({"down", {-1, 1}}, {.conditions = {"B", "A"}});
  RunLog log;
  EXPECT_EQ(adjustForProteins(results, {.groups = {"P"}, .contrasts = {{reverse, {{-1, 0.1, 5}}}}}, log), 2);
  tests = results.contrasts.front().tests;
  EXPECT_DOUBLE_EQ(tests[0].log2fc, 0.5);
  EXPECT_EQ(std::tuple(tests[1].log2fc, tests[1].p, flagNames(tests[1].flags)), std::tuple(2, 0.01, "notAdjusted"));
  EXPECT_TRUE(tests[2].log2fc == 1 && isMissing(tests[2].p));
  EXPECT_TRUE(isMissing(tests[3].log2fc) && tests[3].flags.empty());
}

TEST(ProteinMatching, TheSmallestGroupWithAllAccessionsOrTheOnlyOneWithAny)
{
  const std::vector<std::string> groups{"sp|P00001|A_HUMAN", "P00001;P00002", "P00003;P00004", "P00005", "P00006-2", "P00006-3"};
  const auto match = [&](const char* accessions) {
    return matchProteins(std::vector<ResultProtein>{{.accessions = accessions}}, groups).front();
  };
  EXPECT_EQ(match("P00001"), 0);
  EXPECT_EQ(match("P00002;P00001"), 1);
  EXPECT_EQ(match("tr|P00004|B_HUMAN;Q00009"), 2);
  EXPECT_EQ(match("P00004;P00005"), several_proteins);
  EXPECT_EQ(match("P00005-2"), 3);
  EXPECT_EQ(match("P00006-3"), 5);
  EXPECT_EQ(match("P00006"), several_proteins);
  EXPECT_EQ(match("Q00009"), no_protein);
}
