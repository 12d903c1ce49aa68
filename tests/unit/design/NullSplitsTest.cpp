#include <diffquant/design/Contrasts.h>
#include <diffquant/design/NullSplits.h>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

using namespace DiffQuant;

namespace
{
  /// Conditions A and B with `size` samples each, in two plexes if there are more than four. Paired subjects are a block.
  Design twoConditions(int size, bool paired = false)
  {
    Design design{.conditions = {"A", "B"}};
    Factor subjects{"subject", std::vector<std::string>(size)};
    for (int i = 0; i < 2 * size; ++i)
    {
      design.samples.push_back({.name = fmt::format("s{}", i),
                                .condition = i / size,
                                .subject = fmt::format("m{}", paired ? i % size : i),
                                .plex = size > 4 && i % 2 == 0 ? "even" : ""});
      subjects.category.push_back(i % size);
      subjects.categories[i % size] = design.samples.back().subject;
    }
    if (paired) design.blocks.push_back(subjects);
    return design;
  }

  std::vector<NullSplit> draw(const Design& design, int count, SplitKind kind = SplitKind::WholeContrast)
  {
    return drawNullSplits(design, chooseContrasts(design.conditions), kind, count);
  }

  std::map<std::string, int> halves(const NullSplit& split)
  {
    std::map<std::string, int> by_name;
    for (const Sample& sample : split.design.samples) by_name[sample.name] = sample.condition;
    return by_name;
  }
}

TEST(NullSplits, EachConditionIsHalvedWithinEachPlex)
{
  const Design design = twoConditions(8);
  const std::vector<NullSplit> splits = draw(design, 30);
  std::set<std::map<std::string, int>> distinct;
  for (const NullSplit& split : splits)
  {
    std::map<std::tuple<int, std::string, int>, int> counts;
    for (int s = 0; s < 16; ++s) ++counts[{design.samples[s].condition, design.samples[s].plex, split.design.samples[s].condition}];
    EXPECT_TRUE(counts.size() == 8 && std::ranges::all_of(counts, [](const auto& cell) { return cell.second == 2; }));
    EXPECT_EQ(split.design.formula(), "condition + real condition");
    distinct.insert(halves(split));
  }
  EXPECT_EQ(distinct.size(), 30);
}

TEST(NullSplits, APairStaysAcrossTheHalvesAndHalfOfThePairsTurn)
{
  const std::vector<NullSplit> splits = draw(twoConditions(4, true), 100);
  ASSERT_EQ(splits.size(), 3); // two of four, less the mirror images
  for (const NullSplit& split : splits)
    for (int s = 0; s < 4; ++s) EXPECT_NE(split.design.samples[s].condition, split.design.samples[s + 4].condition);
}

TEST(NullSplits, TheSamplesOfASubjectStayTogether)
{
  Design design = twoConditions(8);
  for (int s = 0; s < 16; ++s) design.samples[s].subject = fmt::format("m{}", s / 2);
  const std::vector<NullSplit> splits = draw(design, 10);
  ASSERT_EQ(splits.size(), 10);
  for (const NullSplit& split : splits)
    for (int s = 0; s < 16; s += 2) EXPECT_EQ(split.design.samples[s].condition, split.design.samples[s + 1].condition);
}

TEST(NullSplits, TheOrderOfTheDesignDoesNotMatter)
{
  Design design = twoConditions(6);
  const std::vector<NullSplit> expected = draw(design, 5);
  std::ranges::reverse(design.samples);
  const std::vector<NullSplit> splits = draw(design, 5);
  for (int i = 0; i < 5; ++i) EXPECT_EQ(halves(splits.at(i)), halves(expected.at(i)));
}

TEST(NullSplits, SmallDesignsHaveFewOrNone)
{
  EXPECT_EQ(draw(twoConditions(2), 10).size(), 2);
  EXPECT_TRUE(draw(twoConditions(1), 10).empty());
  EXPECT_TRUE(draw(twoConditions(2, true), 10).empty());
  EXPECT_EQ(draw(twoConditions(4), 10, SplitKind::OneCondition).size(), 6);
  EXPECT_TRUE(draw(twoConditions(3), 10, SplitKind::OneCondition).empty());
}
