// What the summary says of calls that a slight bias would explain.

#include <support/Matchers.h>
#include <support/PeptideStudies.h>

#include <diffquant/testing/Calls.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  /// B against A, with so many calls at -0.2 and at +1, and 50 proteins at 0.1 that are not called.
  Results withCalls(int small, int large)
  {
    Results results{.design = designOf({"A", "A", "B", "B"}), .offsets = std::vector<double>(4), .contrasts = {{{"B vs A", {-1, 1}}}}};
    std::vector<TestResult>& tests = results.contrasts.front().tests;
    tests.resize(small, {.log2fc = -0.2, .se = 0.05, .p = 0.001, .adjusted_p = 0.01});
    tests.resize(small + large, {.log2fc = 1, .se = 0.05, .p = 0.001, .adjusted_p = 0.01});
    tests.resize(small + large + 50, {.log2fc = 0.1, .se = 0.1, .p = 0.3, .adjusted_p = 0.5});
    return results;
  }

  std::string summaryOf(const Results& results)
  {
    RunLog log;
    announceCalls(results, 0.05, log);
    return transcript(log);
  }

  bool says(const Results& results, std::string_view text)
  {
    return summaryOf(results).find(text) != std::string::npos;
  }
}

TEST(SmallCalls, AreCountedAndOnlyManyDrawAdvice)
{
  EXPECT_MENTIONS(summaryOf(withCalls(30, 20)), "30 of the significant changes are under 1.2-fold.");
  EXPECT_MENTIONS(summaryOf(withCalls(30, 20)), "-min_log2fc 0.26 ");
  EXPECT_MENTIONS(summaryOf(withCalls(12, 200)), "12 of the significant changes are under 1.2-fold.");
  EXPECT_FALSE(says(withCalls(12, 200), "-min_log2fc"));
  EXPECT_FALSE(says(withCalls(0, 0), "1.2-fold"));
}

TEST(SmallCalls, LeaveOutAbsencesAndTheOverallTest)
{
  Results results = withCalls(30, 20);
  for (int p = 0; p < 25; ++p) results.contrasts.front().tests[p].addFlag(Flag::AbsentInNumerator);
  EXPECT_MENTIONS(summaryOf(results), "5 of the significant changes are under");
  results.contrasts.front().contrast = Contrast::overall();
  EXPECT_FALSE(says(results, "1.2-fold"));
}

TEST(SmallCalls, OfASlopeAreJudgedOverItsRange)
{
  Results results = withCalls(30, 20);
  results.design.slopes = 1;
  results.contrasts.front().contrast = {"dose", {0, 0}, 0};
  results.design.covariates = {{"dose", {0, 10, 0, 5}}};
  EXPECT_FALSE(says(results, "1.2-fold"));
  results.design.covariates = {{"dose", {0, 0.1, 0, 0.05}}};
  EXPECT_MENTIONS(summaryOf(results), "50 of the significant changes are under 1.2-fold over the whole range");
  EXPECT_MENTIONS(summaryOf(results), "-min_log2fc 2.6 ");
}

TEST(CallsOfNormalization, AreThoseThatItsShiftHasMade)
{
  Results results = withCalls(30, 20);
  results.offsets = {0, 0, 0.2, 0.2};
  EXPECT_MENTIONS(summaryOf(results), "added -0.2 to every log2FC of 'B vs A', and about 30 of its 50 significant changes depend on that");
  results.offsets = {0.2, 0.2, 0, 0};
  EXPECT_FALSE(says(results, "Normalisation"));
}
