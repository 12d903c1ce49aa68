#include <support/PeptideStudies.h>
#include <support/Studies.h>

#include <diffquant/methods/pepa/FudgeFactor.h>
#include <diffquant/methods/pepa/Pepa.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Random.h>

#include <gtest/gtest.h>

#include <algorithm>

using namespace DiffQuant;
using namespace DiffQuant::Pepa;
using namespace DiffQuant::Testing;

namespace
{
  const CommonOptions as_is{{Normalization::None}};

  Results run(const Study& study, const Options& options = {}, Contrasts contrasts = {})
  {
    RunLog log;
    if (contrasts.empty()) contrasts = {pairOf(study.design, 1, 0)};
    return analyse(study.experiment, study.design, contrasts, options, log);
  }

  Study prepare(const Simulation& simulation, const DesignOptions& options = {})
  {
    return prepareSimulation(simulation, {.grouping = Grouping::Parents}, options);
  }

  struct Row
  {
    std::string parents;
    double change = 0;
    int lacking = 0; ///< The first samples have no value.
  };

  /// 3 against 3 with little noise, beside 30 unchanged proteins.
  Study smallStudy(std::vector<Row> rows)
  {
    for (int i = 0; i < 60; ++i) rows.push_back({fmt::format("Z{}", i / 2)});
    Random random(1);
    std::vector<std::string> parents;
    Matrix values(length(rows), 6);
    for (int r = 0; r < length(rows); ++r)
    {
      parents.push_back(rows[r].parents);
      for (int s = rows[r].lacking; s < 6; ++s) values(r, s) = random.normal(20 + (s < 3 ? 0 : rows[r].change), 0.02);
    }
    return studyOf({"A", "A", "A", "B", "B", "B"}, parents, values);
  }

  const TestResult& testOf(const Results& results, const std::string& name, int contrast = 0)
  {
    return results.contrasts.at(contrast).tests[rowOf(results, name)];
  }

  /// Each tested protein that is a unit of its own, with its true contrast.
  std::vector<std::pair<TestResult, double>> withTruth(const Results& results, const Simulation& simulation, int contrast = 0)
  {
    std::vector<std::pair<TestResult, double>> rows;
    const ContrastResults& own = results.contrasts[contrast];
    for (int j = 0; j < length(own.tests); ++j)
    {
      const int protein = simulation.measurements.catalog.accessions.find(results.proteins[j].name);
      if (protein < 0 || isMissing(own.tests[j].p)) continue;
      double truth = own.contrast.weights.empty() ? simulation.changes(protein, 1) : 0;
      for (int c = 0; c < length(own.contrast.weights); ++c) truth += own.contrast.weights[c] * simulation.changes(protein, c);
      rows.emplace_back(own.tests[j], truth);
    }
    return rows;
  }

  struct Tally
  {
    double power = 0;
    double false_positive_rate = 0; ///< At p < 0.01.
    double coverage = 0;            ///< Of the changed ones.
  };

  Tally tally(const std::vector<std::pair<TestResult, double>>& rows)
  {
    std::vector<double> found, wrong, covered;
    for (const auto& [test, truth] : rows)
    {
      (truth != 0 ? found : wrong).push_back(test.p < 0.01 ? 1 : 0);
      if (truth != 0) covered.push_back(test.ci_low <= truth && truth <= test.ci_high ? 1 : 0);
    }
    return {mean(found), mean(wrong), mean(covered)};
  }
}

TEST(Published, MatchesAHandCalculation)
{
  Matrix values(3, 4);
  std::ranges::copy(std::vector<double>{0, 2, 3, 5, 1, 1, 1, 3, 0, 2, 2, 0}, values.values().begin());
  const Results results = run(studyOf({"A", "A", "B", "B"}, {"P", "P;Q", "Q"}, values), {.method = Variant::Map, .common = as_is});
  // The squares are 13 + 3 + 4 in 12 values. P explains (3 + 1)² / 2 of them, Q (1 + 0)² / 2.
  const Table& extra = results.contrasts[0].extra;
  const double fudge = (12 + 0.05 * 7.5) / 12;
  const double statistic = 12 * std::log((20.0 / 12 + fudge) / (1 + fudge));
  EXPECT_NEAR(extra["ml_statistic"].numbers[0], 12 * std::log(20.0 / 12), 1e-12);
  EXPECT_NEAR(extra["ml_statistic"].numbers[1], 12 * std::log(20 / 19.5), 1e-12);
  EXPECT_NEAR(extra["map_rw_statistic"].numbers[0], statistic * (1 + fudge / (31.5 / 24)), 1e-12);
  EXPECT_NEAR(testOf(results, "P").p, std::erfc(std::sqrt(statistic / 2)), 1e-12);
  EXPECT_NEAR(testOf(results, "P").log2fc, 2, 1e-12);
}

TEST(Published, NumbersComponentsAndKeepsIdenticalProteinsApart)
{
  const Study study = smallStudy({{"D;A", 1}, {"B;C", 1}, {"D"}, {"A;B", 0, 3}}); // the last says nothing, so it is no link
  const Results local = run(study, {.method = Variant::Ml});
  const std::vector<double>& component = local.contrasts[0].extra["component"].numbers;
  EXPECT_EQ(std::vector(component.begin(), component.begin() + 5), (std::vector<double>{1, 2, 2, 1, 3}));
  EXPECT_EQ(testOf(local, "B").p, testOf(local, "C").p);
  EXPECT_EQ(run(study, {Variant::Ml, Components::Global}).contrasts[0].extra["component_peptides"].numbers[0], 63);
  EXPECT_NE(errorOf([&] { run(study, {Variant::Map, Components::Global}); }).find("-method ml"), std::string::npos);
}

TEST(FudgeFactor, FollowsTheNumberOfDistinctVariances)
{
  // The change explains a like amount everywhere, so the statistic's spread evens out as the fudge factor grows.
  const auto choose = [](int count, int distinct) {
    Random random(2);
    std::vector<MeanSquares> proteins(count);
    for (int i = 0; i < count; ++i) proteins[i] = {1 + i % distinct + 0.5 * random.uniform(), 1.0 + i % distinct, 12};
    return chooseFudgeFactor(proteins);
  };
  EXPECT_DOUBLE_EQ(choose(101, 101), 6);
  EXPECT_DOUBLE_EQ(choose(600, 10), 1);
  EXPECT_DOUBLE_EQ(choose(600, 100), 200);
  EXPECT_DOUBLE_EQ(choose(3000, 600), 1200);
}

TEST(Joint, FormsUnitsOfWhatPeptidesCannotTellApart)
{
  const Results results = run(smallStudy({{"A;B"}, {"C;D"}, {"D;E"}, {"E;C"}, {"F"}, {"F;G"}, {"F;G;H"}}));
  std::vector<std::string> names(5);
  std::ranges::transform(std::span(results.proteins).first(5), names.begin(), &ResultProtein::name);
  EXPECT_EQ(names, (std::vector<std::string>{"A;B", "C;D;E", "F", "G", "H"}));
  EXPECT_EQ(testOf(results, "C;D;E").features, 3);
  EXPECT_EQ(flagNames(testOf(results, "G").flags), "noUniquePeptide");
  EXPECT_EQ(testOf(results, "H").issue, Issue::SharedOnly);
  EXPECT_EQ(results.diagnostics.at("components").table["shared_peptides"].numbers[2], 2);
  EXPECT_EQ(results.diagnostics.at("shared_peptides").table["parents"].texts, (std::vector<std::string>{"F;G", "F;G;H"}));
}

TEST(Joint, TakesTheOtherParentOutOfASharedPeptide)
{
  const Study study = smallStudy({{"A", 2}, {"A", 2}, {"A;B", 1}, {"A;B", 1}, {"B"}, {"C"}, {"C"}, {"C;D", 1}, {"C;D", 1}});
  const Results joint = run(study, {.common = as_is});
  EXPECT_NEAR(testOf(joint, "A").log2fc, 2, 0.05);
  EXPECT_NEAR(testOf(joint, "B").log2fc, 0, 0.05);
  EXPECT_NEAR(testOf(joint, "D").log2fc, 1 + std::exp2(0.25), 0.1); // 1 over its share, at abundances of 19.5 and 20
  EXPECT_GT(joint.contrasts[0].extra["interval_SE"].numbers[rowOf(joint, "D")], 5 * testOf(joint, "D").se);
  EXPECT_NEAR(testOf(run(study, {.method = Variant::Ml, .common = as_is}), "B").log2fc, 2.0 / 3, 0.05);
}

TEST(Joint, APeptideOfHundredsOfUnitsServesOnlyOneWithoutItsOwn)
{
  const auto test = [](double change, const std::string& name) {
    std::vector<Row> rows{{name, change}};
    for (int i = 0; i < 150; ++i)
    {
      rows.front().parents += fmt::format(";P{}", i);
      rows.push_back({fmt::format("P{}", i)});
    }
    return testOf(run(smallStudy(rows), {.common = as_is}), name).log2fc;
  };
  EXPECT_GT(test(1, "Q"), test(0, "Q") + 1);
  EXPECT_NEAR(test(1, "P0"), test(0, "P0"), 1e-12);
}

TEST(Pepa, EveryRunNeedsAConstantProteinIfAnyIsNamed)
{
  Study study = smallStudy({{"Standard"}});
  const Options options{.common = {{Normalization::Median, {"Standard"}}}};
  EXPECT_NEAR(testOf(run(study, options), "Standard").log2fc, 0, 1e-12);
  addRun(study.experiment, indices(6), {"Z0"}, Matrix(1, 6, 20));
  EXPECT_TRUE(errorOf([&] { run(study, options); }).starts_with("Sample 's0' has no value for any protein of -normalization_proteins"));
}

TEST(Pepa, UntestedProteinsKeepARowWithTheReason)
{
  const Study study = smallStudy({{"Bait", 0, 3}, {"Lone"}, {"Sparse", 0, 2}, {"Sparse", 0, 2}});
  for (const Variant method : {Variant::Joint, Variant::MapReweighted})
  {
    const Results results = run(study, {method});
    const TestResult bait = testOf(results, "Bait");
    EXPECT_EQ(std::tuple(bait.issue, bait.n_numerator, bait.n_denominator), std::tuple(Issue::OneConditionMissing, 3, 0));
    EXPECT_TRUE(isMissing(bait.log2fc));
    EXPECT_EQ(countPresent(results.abundances.row(rowOf(results, "Bait"))), 3);
    EXPECT_EQ(testOf(results, "Sparse").issue, Issue::None);
    EXPECT_EQ(testOf(run(study, {.method = method, .complete_only = true}), "Sparse").issue, Issue::TooFewValues);
    EXPECT_EQ(testOf(run(study, {.method = method, .common = {.min_values = 2}}), "Sparse").issue, Issue::TooFewValues);
    const Results two = run(study, {.method = method, .common = {.prepare = {.min_features = 2}}});
    EXPECT_EQ(std::pair(testOf(two, "Lone").issue, testOf(two, "Sparse").issue), std::pair(Issue::TooFewValues, Issue::None));
    const Results single = run(prepare(simulate({.replicates = 1, .missing_share = 0})), {method});
    EXPECT_GT(std::ranges::count(single.contrasts[0].tests, Issue::SingleMeasurePerCondition, &TestResult::issue), 0);
  }
}

TEST(Pepa, WarnsOnceOfPublishedTestsAndMentionsAnInputWithoutSharedPeptides)
{
  for (const double shared : {0.0, 0.2})
  {
    const Study study = prepare(simulate({.conditions = 3, .shared = shared}));
    RunLog log;
    std::ignore = analyse(study.experiment, study.design, {pairOf(study.design, 1, 0), pairOf(study.design, 2, 0)},
                          {shared > 0 ? Variant::Ml : Variant::Joint}, log);
    EXPECT_EQ(transcript(log).find("No peptide is shared") == std::string::npos, shared > 0);
    EXPECT_EQ(countWarnings(log, "No peptide is shared"), 0);
    EXPECT_EQ(countWarnings(log, "biological replicates"), shared > 0 ? 1 : 0);
  }
}

TEST(Pepa, RowOrderLoadingAndTheScaleOfAContrastDoNotMatter)
{
  const Study study = prepare(simulate({.shared = 0.4}));
  std::vector<int> reversed = indices(study.experiment.runs[0].values.rows());
  std::ranges::reverse(reversed);
  Study changed = selectRows(study, reversed);
  subtractFromColumns(changed.experiment.runs[0].values, std::vector<double>{0, 1, -2, 0.5, 3, 1, 0, -1});
  for (const Variant method : {Variant::Joint, Variant::MapReweighted})
  {
    const std::vector<TestResult> before = run(study, {method}).contrasts[0].tests;
    const std::vector<TestResult> after = run(changed, {method}, {{"scaled", {1e5, -1e5}}}).contrasts[0].tests;
    ASSERT_EQ(before.size(), after.size());
    for (int j = 0; j < length(before); ++j)
    {
      ASSERT_EQ(before[j].issue, after[j].issue);
      if (before[j].issue != Issue::None) continue;
      ASSERT_NEAR(std::log(before[j].p), std::log(after[j].p), 1e-6);
      ASSERT_NEAR(before[j].ci_low, -after[j].ci_high / 1e5, 1e-8);
    }
  }
}

TEST(Joint, HoldsItsErrorRateWhereThePublishedTestsDoNot)
{
  for (const SimulationOptions& options :
       {SimulationOptions{.proteins = 4000, .changed = 0, .biological_sd = 0.4, .shared = 0.5},
        {.proteins = 3000, .replicates = 30, .changed = 0, .biological_sd = 0.4, .shared = 0.3},
        {.proteins = 3000, .injections = 2, .changed = 0, .biological_sd = 0.4, .shared = 0.3, .plexes = 3}})
  {
    const Study study = prepare(simulate(options));
    const ContrastResults joint = run(study).contrasts[0];
    EXPECT_LE(shareBelow(joint, 0.01), 0.015);
    EXPECT_GE(shareBelow(joint, 0.05), 0.025);
    EXPECT_GE(shareBelow(run(study, {Variant::MapReweighted}).contrasts[0], 0.01), 0.05);
  }
}

TEST(Joint, IntervalsCoverTwofoldAndEightfoldChanges)
{
  for (const double change : {1, 3})
  {
    const Simulation simulation = simulate({.proteins = 8000, .replicates = 3, .change = change, .shared = 0.5});
    const Tally result = tally(withTruth(run(prepare(simulation)), simulation));
    EXPECT_GE(result.coverage, 0.9) << change;
    EXPECT_LE(result.false_positive_rate, 0.015) << change;
  }
}

TEST(Joint, TestsAnyContrastAndAnyDifferenceWithBlocks)
{
  const Simulation simulation = simulate({.proteins = 2000, .conditions = 3, .shared = 0.2, .batches = 2, .batch_sd = 1});
  const Contrasts contrasts{{"mix", {-1, 0.5, 0.5}}, {"B vs A", {-1, 1, 0}}};
  const Results blocked = run(prepare(simulation, {.blocks = {"batch"}}), {.overall = true}, contrasts);
  ASSERT_EQ(blocked.contrasts.at(2).contrast.label, "any");
  for (const int c : {0, 1, 2})
  {
    const Tally result = tally(withTruth(blocked, simulation, c));
    EXPECT_GE(result.power, 0.8) << c;
    EXPECT_LE(result.false_positive_rate, 0.015) << c;
    EXPECT_TRUE(c == 2 || result.coverage >= 0.88) << result.coverage;
  }
  EXPECT_LT(tally(withTruth(run(prepare(simulation), {}, contrasts), simulation)).power, 0.6);
}
