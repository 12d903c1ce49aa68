// Which samples repeat what.

#include <support/Designs.h>
#include <support/Studies.h>

#include <gtest/gtest.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Sets = std::vector<std::vector<int>>;

TEST(Subjects, RepeatsShareSubjectConditionAndPlex)
{
  const Design design = isobaricDesign({"1: Norm/n A/a A/a B/a", "1: Norm/n A/a A/a B/a", "2: A/a B/b"});
  const Subjects subjects(design);
  EXPECT_EQ(subjects.repeats(), (Sets{{0}, {1, 2, 5, 6}, {3, 7}, {4}, {8}, {9}}));
  EXPECT_EQ(subjects.countReplicates(design.testedSamples()), 3);
  EXPECT_EQ(subjects.countRecurring(), 1);

  EXPECT_TRUE(subjects.hasBiologicalReplicates(design.testedSamples()));
  EXPECT_FALSE(subjects.hasBiologicalReplicates(std::vector{1, 2, 3, 8}));
  EXPECT_FALSE(subjects.hasRepeatedMeasures(std::vector{1, 2, 9}));
}

TEST(Subjects, PairingIsKnownByTheLevelsOfABlockAndNotByItsName)
{
  Design design = isobaricDesign({"1: A/x B/x A/y B/y A/z B/z"});
  design.blocks = {{"subject", {"1", "2"}, {0, 0, 0, 0, 1, 1}}};
  EXPECT_FALSE(Subjects(design).arePaired());
  design.blocks.push_back({"cage", {"1", "2", "3"}, {2, 2, 0, 0, 1, 1}});
  EXPECT_TRUE(Subjects(design).arePaired());
}

TEST(Subjects, AChannelIsOneSubjectInAllRunsOfItsPlexHoweverSubjectsAreLeftOut)
{
  const auto samples_after_averaging = [](const std::function<std::string(const std::string&)>& subject_of, bool independent) {
    Simulation simulation = simulate({.proteins = 20, .replicates = 3, .injections = 3, .plexes = 2, .references = 0});
    for (std::vector<std::string>& row : simulation.table.rows) row[2] = subject_of(row[0]);
    return prepareSimulation(simulation, {}, {.subjects = independent ? SubjectRule::Independent : SubjectRule::Auto})
        .design.samples.size();
  };
  EXPECT_EQ(samples_after_averaging([](const std::string&) { return "1"; }, true), 12U);
  EXPECT_EQ(samples_after_averaging([](const std::string&) { return ""; }, false), 12U);
  EXPECT_EQ(samples_after_averaging([](const std::string&) { return "NA"; }, false), 12U);
  EXPECT_EQ(samples_after_averaging([](const std::string& sample) { return sample; }, false), 12U);
}
