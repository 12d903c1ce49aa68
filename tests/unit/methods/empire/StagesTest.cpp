#include <support/PeptideStudies.h>
#include <support/Studies.h>

#include <diffquant/methods/empire/Calibration.h>
#include <diffquant/methods/empire/EffectiveDf.h>
#include <diffquant/methods/empire/EvidenceNull.h>
#include <diffquant/methods/empire/Noise.h>
#include <diffquant/methods/empire/Shifts.h>
#include <diffquant/methods/empire/Smearing.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Random.h>

#include <gtest/gtest.h>

#include <algorithm>

using namespace DiffQuant;
using namespace DiffQuant::Empire;
using namespace DiffQuant::Testing;

namespace
{
  /// One protein per `per_protein` rows; the first `a` samples are condition A.
  Study studyWith(int rows, int a, int b, const std::function<double(int, int)>& value, int per_protein = 1)
  {
    std::vector<std::string> conditions(a, "A");
    conditions.resize(a + b, "B");
    std::vector<std::string> parents;
    Matrix values(rows, a + b);
    for (int row = 0; row < rows; ++row)
    {
      parents.push_back(fmt::format("P{}", row / per_protein));
      for (int s = 0; s < a + b; ++s) values(row, s) = value(row, s);
    }
    return studyOf(conditions, parents, values);
  }

  Comparison compare(const Study& study, const Options& options = {Variant::Published})
  {
    return selectPeptides(study.experiment, study.design, {0, 1}, options);
  }
}

TEST(Selection, NeedsValuesOnBothSidesAndEnoughPeptides)
{
  // Row r lacks the first r values of A; rows 0 and 1 are one protein, 2 and 3 another.
  const Study study = studyWith(
      4, 4, 3, [](int row, int s) { return s < row ? missing : 20; }, 2);
  EXPECT_EQ(compare(study).proteins, (std::vector<std::vector<int>>{{0, 1}, {2}}));
  EXPECT_EQ(compare(study).peptides[2].counts, (PerSide<int>{2, 3}));
  EXPECT_EQ(compare(study, {.common = {.min_values = 3}}).proteins, (std::vector<std::vector<int>>{{0, 1}, {}}));
  EXPECT_EQ(compare(study, {.common = {.min_values = 2, .prepare = {.min_features = 2}}}).proteins,
            (std::vector<std::vector<int>>{{0, 1}, {}}));
}

TEST(FoldChanges, BinsKeepTheMeanAndTheSpread)
{
  Random random(1);
  const Study study = studyWith(1, 103, 26, [&](int, int s) { return random.normal(s < 103 ? 20 : 21, 1); });
  FoldChanges exact;
  FoldChanges binned;
  exact.compute(compare(study, {.exact_up_to = 103}), 0);
  binned.compute(compare(study), 0);
  EXPECT_EQ(exact.values().size(), 103 * 26);
  EXPECT_EQ(binned.values().size(), 144);
  EXPECT_DOUBLE_EQ(binned.weight() * 144, 103 * 26);
  EXPECT_NEAR(mean(binned.values()), mean(exact.values()), 1e-12);
  EXPECT_NEAR(variance(binned.values()) / variance(exact.values()), 1, 0.02);
}

TEST(Shifts, ReplicatesAreLevelledWithTheFirstOfTheirCondition)
{
  for (const int replicates : {4, 20}) // by clusters, and by the mean
  {
    Random random(2);
    const auto loading = [](int s) { return 0.3 * s * (s % 2 == 0 ? 1 : -1); };
    const Study study = studyWith(500, replicates, replicates, [&](int row, int s) {
      return random.uniform() < 0.2 ? missing : random.normal(row % 17 + loading(s), 0.05);
    });
    Comparison comparison = compare(study);
    for (const Side side : {A, B}) normalizeReplicates(comparison, 0, side, study.design);
    for (int s = 0; s < 2 * replicates; ++s)
      EXPECT_NEAR(comparison.runs[0].offsets[s], loading(s) - loading(s / replicates * replicates), s % replicates == 0 ? 0 : 0.02) << s;
  }
}

TEST(Shifts, ASampleWithoutOverlapIsNamed)
{
  for (const int replicates : {3, 20})
  {
    const Study study = studyWith(100, replicates, 2, [](int row, int s) { return s == 1 ? missing : row + 0.1 * s; });
    Comparison comparison = compare(study);
    EXPECT_TRUE(errorOf([&] { normalizeReplicates(comparison, 0, A, study.design); }).starts_with("Cannot normalise 's1':"));
  }
}

TEST(Shifts, ModesIgnoreProteinsThatChangeInOneDirection)
{
  Random random(3);
  const Study study = studyWith(2000, 3, 3, [&](int row, int s) { return random.normal(s < 3 ? 20 : row < 800 ? 23.5 : 20.5, 0.2); });
  const std::vector<int> all = indices(2000);
  EXPECT_NEAR(modeOfFoldChanges(compare(study), all), 0.5, 0.05);
  EXPECT_NEAR(modeOfProteinChanges(compare(study), all), 0.5, 0.05);
  EXPECT_GT(medianOfFoldChanges(compare(study), all), 0.7);
}

TEST(ErrorDistribution, ZIsTheNormalQuantileOfTheRank)
{
  const ErrorDistribution errors({{4, 1, 3, 2}}, {{5, 1, 2, 3, 4}});
  EXPECT_DOUBLE_EQ(errors.z(-2.5), normalQuantile(3.0 / 10));
  EXPECT_DOUBLE_EQ(errors.z(3.5), -normalQuantile(3.0 / 10));
  EXPECT_DOUBLE_EQ(errors.z(3 - 1e-12), errors.z(3.5));
  EXPECT_DOUBLE_EQ(errors.z(1000), -normalQuantile(1.0 / 10));
  EXPECT_EQ(errors.z(-1e-12), errors.z(0));
  EXPECT_EQ(errors.scale(), 4); // the 7th of 1 1 2 2 3 3 4 4 5
  EXPECT_EQ(errors.quantile(0.5), 1);
}

TEST(ErrorDistribution, AWeightActsAsRepeats)
{
  const ErrorDistribution weighted({{1, 2}, 2}, {{1, 3, 5}});
  const ErrorDistribution repeated({{1, 1, 2, 2}}, {{1, 3, 5}});
  for (const double change : {-3.0, -1.5, 0.0, 2.0, 9.0}) EXPECT_EQ(weighted.z(change), repeated.z(change));
  EXPECT_EQ(weighted.scale(), repeated.scale());
  EXPECT_EQ(weighted.quantile(0.4), repeated.quantile(0.4));
}

TEST(Windows, HoldTheirMembersAndFollowTheNoise)
{
  Random random(4);
  const Study study = studyWith(4000, 4, 4, [&](int row, int) { return random.normal(15 + row / 200.0, row < 2000 ? 0.4 : 0.1); });
  const Comparison comparison = compare(study);
  const Windows laid = layWindows(comparison);
  ASSERT_EQ(laid.windows.size(), 76); // centres 200, 250, ..., 3950
  for (int rank = 0; rank < 4000; ++rank)
  {
    const Window& window = laid.windows[laid.window_of[laid.ranking[rank]]];
    ASSERT_TRUE(window.first <= rank && rank < window.end);
  }
  // Among the differences within a condition, one in four is from the mean and so narrower.
  EXPECT_NEAR(ErrorCollector(comparison, laid).collect(10).scale(), 0.4 * 1.27, 0.05);
  EXPECT_NEAR(ErrorCollector(comparison, laid).collect(65).scale(), 0.1 * 1.27, 0.015);
}

TEST(Windows, UnequalConditionsKeepZeroInTheMiddleIfCalibrated)
{
  Random random(5);
  const Study study = studyWith(400, 3, 10, [&](int row, int) { return random.normal(15 + row / 20.0, 0.3); });
  const Comparison comparison = compare(study, {Variant::Calibrated});
  const Windows laid = layWindows(comparison);
  for (int w = 0; w < length(laid.windows); ++w) ASSERT_LT(ErrorCollector(comparison, laid).collect(w).z(0), 0.01);
}

TEST(Smearing, FindsTheMiddleAndTheOutlyingPeptide)
{
  const std::vector<double> changes{1, 1, 1, 1, 4, 0.2};
  const Study study = studyWith(
      6, 3, 3, [&](int row, int s) { return 20 + (s < 3 ? 0 : changes[row]); }, 6);
  const SmearedChange protein = smearProtein(compare(study), indices(6), std::vector<double>(6, 0.1));
  EXPECT_NEAR(protein.middle, 1, 1e-12);
  for (int j = 0; j < 6; ++j) EXPECT_NEAR(protein.centres[j], changes[j], 1e-12);
  // Half of all weight is 3/4 of the first four peptides': the 12 central points.
  EXPECT_NEAR(protein.low, 1 + 0.1 * normalQuantile(4.0 / 20), 1e-12);
  EXPECT_NEAR(protein.high, 1 + 0.1 * normalQuantile(15.0 / 20), 1e-12);
  EXPECT_EQ(protein.outlierBound(4), protein.high);
  EXPECT_TRUE(isMissing(protein.outlierBound(0.2))); // it understates the change
  EXPECT_EQ(protein.outlierBound(-0.5), protein.low);
}

TEST(EvidenceNull, MatchesALargeSimulation)
{
  const std::vector<Peptide> peptides{{.counts = {2, 2}}, {.counts = {4, 3}}, {.counts = {10, 10}}};
  const EvidenceNull calibrated(peptides, Variant::Calibrated);
  const EvidenceNull published(peptides, Variant::Published);
  // From two million draws, at 0.5, 1, 2, 4 and 8 standard deviations.
  const auto check = [](const EvidenceNull& null, PerSide<int> counts, const std::vector<double>& scores) {
    for (int i = 0; i < length(scores); ++i) EXPECT_NEAR(null.score(std::exp2(i - 1) * sumDeviation(counts), counts), scores[i], 0.015);
  };
  check(calibrated, {2, 2}, {0.230, 0.871, 1.993, 4.063, 8.082, 16.082});
  check(calibrated, {3, 4}, {0.422, 1.022, 2.107, 4.145, 8.137});
  check(calibrated, {10, 10}, {0.454, 1.047, 2.124, 4.157, 8.144}); // those of 4 against 4
  check(published, {10, 10}, {0.654, 1.204, 2.236});
  EXPECT_NEAR(published.score(1e3, {2, 2}), 4.265, 0.001);
  EXPECT_EQ(published.score(-1, {10, 10}), 0);
  EXPECT_EQ(published.score(3, {2, 2}), EvidenceNull(std::span(peptides).first(1), Variant::Published).score(3, {2, 2}));
}

TEST(Calibration, RecoversAPowerLaw)
{
  std::vector<ProteinScore> proteins(21);
  for (int g = 1; g < 21; ++g) proteins[g] = {.peptides = g, .inflation = 2 * std::sqrt(g), .inflation_df = 6};
  const std::vector<Variance> moderated = moderateInflation(proteins);
  EXPECT_TRUE(isMissing(moderated[0].value));
  EXPECT_EQ(moderated[9].df, infinite);
  EXPECT_NEAR(moderated[9].value, 6 / std::exp(logVarianceBias(6)), 1e-10);
}

TEST(EffectiveDf, IsThatOfTheTextbookTestsForOnePeptide)
{
  const auto df_of = [](int a, int b, int gaps) {
    const Study study = studyWith(1, a, b, [&](int, int s) { return s < gaps ? missing : 20 + s; });
    return effectiveDf(compare(study, {}), indices(1), 1);
  };
  EXPECT_NEAR(df_of(5, 5, 0), 8, 1e-10);
  EXPECT_NEAR(df_of(3, 9, 0), 10, 1e-10);                                                        // pooled
  EXPECT_NEAR(df_of(8, 8, 6), std::pow(1.0 / 2 + 1.0 / 8, 2) / (1.0 / 4 + 1.0 / 64 / 7), 1e-10); // Welch's, for 2 against 8
}

TEST(EffectiveDf, FallsWhereAFewSamplesCarryMostPeptides)
{
  const Study study = studyWith(
      6, 20, 20, [](int row, int s) { return row == 0 || s % 20 < 2 ? 20 + s : missing; }, 6);
  const Comparison comparison = compare(study, {});
  const auto from_squares = [](double of_two, double of_eighteen) {
    return 2 * std::pow(2 * of_two + 18 * of_eighteen, 2) / (2 * of_two * of_two + 18 * of_eighteen * of_eighteen) * 19 / 20;
  };
  EXPECT_NEAR(effectiveDf(comparison, indices(6), 1), from_squares(5.0 / 4 + 1.0 / 40, 1.0 / 40), 1e-10);
  EXPECT_NEAR(effectiveDf(comparison, indices(6), 6), from_squares(std::pow(5.0 / 2 + std::sqrt(1.0 / 40), 2), 1.0 / 40), 1e-10);
}

TEST(Calibration, GivesAProteinItsEffectiveDegreesOfFreedom)
{
  std::vector<ProteinScore> proteins(40);
  for (int g = 0; g < 40; ++g) proteins[g] = {.peptides = 1 + g % 5, .inflation = std::exp2(g % 7), .inflation_df = 30};
  const std::vector<Variance> full = moderateInflation(proteins);
  proteins[0].effective_df = 3;
  const std::vector<Variance> moderated = moderateInflation(proteins);
  EXPECT_NEAR(moderated[0].df, full[0].df - 27, 1e-10);
  EXPECT_GT(moderated[0].value, full[0].value); // nearer to the prior
  EXPECT_EQ(moderated[1].value, full[1].value);
}
