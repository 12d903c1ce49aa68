#include <support/Matrices.h>

#include <diffquant/review/Drift.h>
#include <diffquant/review/Profiles.h>
#include <diffquant/review/Variation.h>
#include <diffquant/stats/Random.h>

#include <gmock/gmock.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using namespace testing;

namespace
{
  Design designWith(const std::vector<int>& conditions, const std::string& column = "", const std::vector<std::string>& cells = {})
  {
    Design design{.conditions = {"A", "B", "C"}, .columns = {column}};
    design.conditions.resize(1 + std::ranges::max(conditions));
    for (int s = 0; s < length(conditions); ++s)
      design.samples.push_back({.condition = conditions[s], .cells = {cells.empty() ? "" : cells[s]}});
    return design;
  }
}

TEST(Variation, IsOfTheAbundancesWithoutLogarithms)
{
  const Matrix abundances = matrixOf({{0, 1, 2, 5, 5}, {0, 1, missing, 0, std::log2(3)}});
  const auto coefficients = coefficientsOfVariation(abundances, designWith({0, 0, 0, 1, 1}));
  EXPECT_THAT(coefficients[0], ElementsAre(DoubleNear(std::sqrt(7.0 / 3) / (7.0 / 3), 1e-12))) << "1, 2 and 4; two of three are too few";
  EXPECT_THAT(coefficients[1], ElementsAre(0, DoubleNear(std::sqrt(2) / 2, 1e-12)));
}

TEST(Variation, PairsTakeHalfTheVariance)
{
  Design design = designWith({0, 0, 0, 1, 1, 1});
  EXPECT_DOUBLE_EQ(wideningAfterCorrection(design), 1);
  design.blocks = {{"pair", {"x", "y", "z"}, {0, 1, 2, 0, 1, 2}}};
  EXPECT_DOUBLE_EQ(wideningAfterCorrection(design), std::sqrt(2));
}

TEST(Drift, KnowsTheRunOrderByItsHeader)
{
  const auto order = [](const std::string& header, const std::vector<std::string>& cells) {
    return findRunOrder(designWith({0, 0, 1}, header, cells)).value_or(Covariate()).value;
  };
  for (const char* header : {"order", "Run Order", "comment[injection order]"})
    EXPECT_THAT(order(header, {"7", "", "3"}), ElementsAre(7, IsNan(), 3));
  EXPECT_THAT(order("acquisition date", {"2026-11-02", "2026-02-11", "2026-11-02"}), ElementsAre(2, 1, 2));
  EXPECT_THAT(order("acquisition date", {"02/11/2026", "11/02/2026", "12/02/2026"}), IsEmpty()) << "day or month first?";
  for (const char* header : {"disorder", "injection time", "replicate"}) EXPECT_THAT(order(header, {"1", "2", "3"}), IsEmpty()) << header;
  EXPECT_THAT(order("order", {"1", "1", "1"}), IsEmpty());
}

TEST(Drift, KeepsItsErrorRateBesideConditionsAndMissingValues)
{
  const Design design = designWith({0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1});
  Random random(1);
  SampleSpace space{indices(12), Matrix(12, 5000)};
  Covariate order{"order"};
  for (int s = 0; s < 12; ++s)
  {
    order.value.push_back(s);
    for (double& value : space.abundances.row(s)) value = random.uniform() < 0.1 ? missing : random.normal(5 * design.samples[s].condition);
  }
  const Drift drift = measureDrift(design, space, order);
  EXPECT_EQ(drift.tested, 5000);
  EXPECT_NEAR(drift.drifting, 50, 21) << "three standard deviations";
  EXPECT_TRUE(drift.in_sequence);
  std::swap(order.value[5], order.value[6]);
  EXPECT_FALSE(measureDrift(design, space, order).in_sequence);
}

TEST(Profiles, CountAnAbsenceAsLowOnlyIfATestRestsOnIt)
{
  Results results{.proteins = {{"absent"}, {"lacking"}, {"plain"}}, .design = designWith({0, 1, 2})};
  results.contrasts = {
      {Contrast::overall(), {{.adjusted_p = 0.01, .flags = {Flag::AbsentInNumerator}}, {.adjusted_p = 0.02}, {.adjusted_p = 0.5}}}};
  const ClusteredProfiles profiles =
      clusterProfiles(results, matrixOf({{missing, 5, 6}, {6, missing, 4}, {1, 2, 3}}), 0.05, Evidence::AnyContrast);
  ASSERT_THAT(profiles.proteins, ElementsAre(1, 0));
  EXPECT_THAT(profiles.scores.values(), Pointwise(DoubleNear(1e-12), {1, 0, -1, -1, 0, 1}));
  results.contrasts.front().contrast = {"B vs A", {-1, 1, 0}};
  EXPECT_THAT(clusterProfiles(results, Matrix(3, 3, 0), 0.05, Evidence::AnyContrast).proteins, IsEmpty()) << "two conditions are compared";
}
