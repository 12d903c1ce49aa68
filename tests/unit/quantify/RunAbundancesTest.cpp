// The joining of a plex's technical runs.

#include <support/Matrices.h>
#include <support/PeptideStudies.h>

#include <diffquant/quantify/Quantify.h>

#include <gtest/gtest.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  /// One protein in two runs of the same four samples, A A B B.
  std::vector<double> joined(const std::vector<double>& first, const std::vector<double>& second, Summary summary)
  {
    Study study = studyOf({"A", "A", "B", "B"}, {"P"}, matrixOf({first}));
    addRun(study.experiment, indices(4), {"P"}, matrixOf({second}));
    RunLog log;
    const NormalizationPlan none{.serves = {true}};
    const Matrix abundances =
        quantify(study.experiment, study.design, indexFeatures(study.experiment), none, {.summary = {summary}}, log).abundances;
    return {abundances.values().begin(), abundances.values().end()};
  }
}

TEST(JoinRuns, AveragesCompleteRuns)
{
  for (const Summary summary : {Summary::Input, Summary::MaxLfq, Summary::Polish})
    EXPECT_EQ(joined({20, 21, 22, 23}, {12, 12, 16, 16}, summary), (std::vector<double>{16, 16.5, 19, 19.5}));
}

TEST(JoinRuns, AGapInTheWeakerRunIsNoChange)
{
  for (const Summary summary : {Summary::Input, Summary::MaxLfq, Summary::Polish})
    EXPECT_EQ(joined({20, 20, 20, 20}, {12, 12, missing, missing}, summary), std::vector<double>(4, 16));
}

TEST(JoinRuns, AGapLeavesARealChangeInAbundanceWhole)
{
  for (const Summary summary : {Summary::Input, Summary::MaxLfq})
    EXPECT_EQ(joined({20, 20, 22, 22}, {12, 12, missing, missing}, summary), (std::vector<double>{16, 16, 18, 18}));
}
