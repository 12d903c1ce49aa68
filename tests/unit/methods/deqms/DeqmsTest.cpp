// ProteinDEqMS on simulated studies: known answers, invariances and error rates.

#include <support/Matchers.h>
#include <support/Reference.h>

#include <diffquant/design/Contrasts.h>
#include <diffquant/methods/deqms/Deqms.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LimmaPriors.h>
#include <diffquant/stats/PriorFit.h>
#include <diffquant/stats/Random.h>

#include <algorithm>

using namespace DiffQuant;
using namespace DiffQuant::Deqms;
using namespace DiffQuant::Testing;
using Values = std::vector<double>;

namespace
{
  const std::vector all_tests{ProteinTest::Deqms, ProteinTest::Limma,   ProteinTest::LimmaTrend, ProteinTest::LimmaRobust,
                              ProteinTest::Anova, ProteinTest::Student, ProteinTest::Welch};

  Results analyse(const Simulation& simulation, const Deqms::Options& options = {}, const DesignOptions& design = {},
                  const std::vector<std::string>& contrasts = {"B vs A"})
  {
    RunLog log;
    Study study = prepareSimulation(simulation, {}, design);
    return Deqms::analyse(study.experiment, study.design, chooseContrasts(study.design.conditions, contrasts), options, log);
  }

  void expectSame(const ContrastResults& a, const ContrastResults& b, double sign = 1)
  {
    ASSERT_EQ(a.tests.size(), b.tests.size());
    for (std::size_t i = 0; i < a.tests.size(); ++i)
    {
      ASSERT_LE(absoluteError(a.tests[i].log2fc, sign * b.tests[i].log2fc), 1e-8) << i;
      ASSERT_LE(logError(a.tests[i].p, b.tests[i].p), 1e-7) << i;
    }
  }

  double shareOf(const ContrastResults& results, const std::function<bool(const TestResult&)>& holds)
  {
    return static_cast<double>(std::ranges::count_if(results.tests, holds)) / length(results.tests);
  }

  /// Blanks a protein in some of the input's columns.
  void blank(Simulation& simulation, int protein, const std::vector<int>& columns)
  {
    InputBlock& block = simulation.measurements.blocks[0];
    for (int row = 0; row < length(block.features); ++row)
      for (const int column : columns)
        if (simulation.measurements.catalog.parents[block.features[row].parents].front() == protein)
          block.columns[column].values[row] = missing;
  }
}

TEST(Deqms, TwoGroupTestsGiveTheTextbookValues)
{
  const TestResult student = testTwoGroups(Values{4, 6, missing, 8}, Values{1, 3}, true);
  const TestResult welch = testTwoGroups(Values{4, 6, missing, 8}, Values{1, 3}, false);
  EXPECT_NEAR(student.statistic, 2.4, 1e-12);
  EXPECT_EQ(student.df, 3);
  EXPECT_NEAR(student.ci_high, 4 + 3.182446305284 * 5 / 3, 1e-9);
  EXPECT_NEAR(welch.se, std::sqrt(7.0 / 3), 1e-12);
  EXPECT_NEAR(welch.df, 49.0 / 17, 1e-12);
}

TEST(Deqms, WithTwoGroupsAnovaIsStudentAndTheOverallTestIsTheContrast)
{
  const Simulation simulation = simulate();
  expectSame(analyse(simulation, {ProteinTest::Anova}).contrasts[0], analyse(simulation, {ProteinTest::Student}).contrasts[0]);
  const Results results = analyse(simulation, {.overall = true});
  EXPECT_EQ(results.contrasts[1].contrast.label, "any");
  for (int i = 0; i < length(results.proteins); ++i)
    ASSERT_LE(logError(results.contrasts[1].tests[i].p, results.contrasts[0].tests[i].p), 1e-9);
}

TEST(Deqms, ABlockOfPairsGivesThePairedTest)
{
  const Results results = analyse(simulate({.missing_share = 0, .batches = 4}), {ProteinTest::Anova}, {.blocks = {"batch"}});
  for (int i = 0; i < length(results.proteins); ++i)
  {
    Values differences;
    for (int pair = 0; pair < 4; ++pair) differences.push_back(results.abundances(i, 4 + pair) - results.abundances(i, pair));
    ASSERT_NEAR(results.contrasts[0].tests[i].statistic, mean(differences) / std::sqrt(variance(differences) / 4), 1e-8);
    ASSERT_EQ(results.contrasts[0].tests[i].df, 3);
  }
}

TEST(Deqms, RowOrderLoadingAndLabelsDoNotMatter)
{
  const Simulation simulation = simulate({.conditions = 3, .missing_share = 0.2});
  Simulation shuffled = simulation;
  std::ranges::reverse(shuffled.table.rows);
  InputBlock& block = shuffled.measurements.blocks[0];
  std::ranges::reverse(block.features);
  for (InputColumn& column : block.columns)
  {
    std::ranges::reverse(column.values);
    for (double& value : column.values) value *= 1000;
  }
  for (const ProteinTest test : all_tests)
    expectSame(analyse(simulation, {test}).contrasts[0], analyse(shuffled, {test}, {}, {"A vs B"}).contrasts[0], -1);

  Simulation loaded = simulate({.missing_share = 0});
  const Results before = analyse(loaded);
  for (double& value : loaded.measurements.blocks[0].columns[2].values) value *= 5;
  expectSame(before.contrasts[0], analyse(loaded).contrasts[0]);
}

TEST(Deqms, ACovariatesUnitDoesNotMatter)
{
  Simulation simulation = simulate();
  simulation.table.columns.insert(simulation.table.columns.end(), {"day", "second"});
  for (int s = 0; s < 8; ++s)
    simulation.table.rows[s].insert(simulation.table.rows[s].end(),
                                    {std::to_string(s * s % 5), std::to_string(1'700'000'000 + s * s % 5 * 86400)});
  expectSame(analyse(simulation, {}, {.covariates = {"day"}}).contrasts[0],
             analyse(simulation, {}, {.covariates = {"second"}}).contrasts[0]);
}

TEST(Deqms, NullPValuesAreUniformAndIntervalsCover)
{
  for (const int plexes : {0, 1, 3})
  {
    const Results results = analyse(simulate({.seed = 7, .proteins = 3000, .changed = 0, .plexes = plexes}));
    EXPECT_NEAR(shareOf(results.contrasts[0], [](const TestResult& test) { return test.p < 0.05; }), 0.05, 0.015) << plexes;
    EXPECT_NEAR(shareOf(results.contrasts[0], [](const TestResult& test) { return test.ci_low > 0 || test.ci_high < 0; }), 0.05, 0.015);
    EXPECT_EQ(results.design.formula(), plexes > 1 ? "condition + plex" : "condition");
  }
}

TEST(Deqms, EverySummaryFindsThePlantedChanges)
{
  const Simulation simulation = simulate({.change = 2, .plexes = 2});
  for (const Summary summary : {Summary::Sweep, Summary::Ratio, Summary::Polish, Summary::MaxLfq})
  {
    const Results results = analyse(simulation, {.summary = summary});
    Values errors;
    for (int i = 0; i < 25; ++i)
      errors.push_back(std::abs(results.contrasts[0].tests[i].log2fc -
                                simulation.changes(simulation.measurements.catalog.accessions.find(results.proteins[i].name), 1)));
    EXPECT_LT(median(errors), 0.2) << describeSummary(summary);
  }
}

TEST(Deqms, EveryUntestedRowSaysWhy)
{
  Simulation simulation = simulate({.conditions = 3, .replicates = 2, .missing_share = 0});
  blank(simulation, 0, {0, 1});
  blank(simulation, 1, {0, 1, 2, 3});
  blank(simulation, 2, {0, 2, 4});
  const auto issues = [&](const Deqms::Options& options) {
    const Results results = analyse(simulation, options);
    std::string text;
    for (int i = 0; i < 4; ++i)
      text += fmt::format("{}{} ", issueName(results.contrasts[0].tests[i].issue), isMissing(results.contrasts[0].tests[i].p) ? "" : "+p");
    return text;
  };
  EXPECT_EQ(issues({}), "oneConditionMissing completeMissing SingleMeasurePerCondition +p ");
  EXPECT_EQ(issues({ProteinTest::Limma}), "oneConditionMissing completeMissing SingleMeasurePerCondition+p +p ");
  EXPECT_EQ(issues({.common = {.min_values = 2}}), "oneConditionMissing completeMissing tooFewValues +p ");
  EXPECT_EQ(analyse(simulation, {}, {}, {"(B + C)/2 - A", "B - (A + C)/2"}).contrasts[1].tests[0].issue, Issue::NotEstimable);
  EXPECT_REFUSED(analyse(simulate({.replicates = 1})), "No protein has a replicate");
}

TEST(Deqms, PlexesConfoundedWithTheConditionsNeedReferences)
{
  Simulation simulation = simulate({.changed = 0, .loading_sd = 1, .plexes = 2});
  for (std::vector<std::string>& row : simulation.table.rows)
    if (row[1] != "Norm") row[1] = row[5] == "plex1" ? "A" : "B";
  const Results results = analyse(simulation);
  Values changes;
  for (const TestResult& test : results.contrasts[0].tests) changes.push_back(test.log2fc);
  EXPECT_GT(countPresent(changes), 200);
  EXPECT_NEAR(median(changes), 0, 0.05); // the pools' own loadings must not show
  EXPECT_REFUSED(analyse(simulation, {.summary = Summary::Sweep}), "confounded: 'plex'");
}

TEST(Deqms, AProteinThatTheReferenceLacksIsNotCalledMissing)
{
  Simulation simulation = simulate({.missing_share = 0, .plexes = 1});
  const int protein = simulation.measurements.catalog.parents[simulation.measurements.blocks[0].features[0].parents].front();
  blank(simulation, protein, {0});
  const TestResult test = analyse(simulation, {.summary = Summary::Ratio}).contrasts[0].tests[0];
  EXPECT_EQ(test.issue, Issue::NotEstimable);
  EXPECT_EQ(flagNames(test.flags), "noReference");
}

TEST(Deqms, TechnicalRunsOfAPlexAddNoDegreesOfFreedom)
{
  const Results results = analyse(simulate({.injections = 2, .plexes = 1}), {ProteinTest::Anova});
  EXPECT_EQ(results.design.samples.size(), 8U);
  EXPECT_EQ(shareOf(results.contrasts[0], [](const TestResult& test) { return test.df > 6; }), 0);
  EXPECT_GT(shareOf(results.contrasts[0], [](const TestResult& test) { return test.df == 6; }), 0.8);
}

TEST(Deqms, ConstantProteinsAnchorAChangeOfMost)
{
  Simulation simulation = simulate({.changed = 0, .missing_share = 0});
  InputBlock& block = simulation.measurements.blocks[0];
  for (int row = 0; row < length(block.features); ++row)
    for (int c = 4; c < 8 && simulation.measurements.catalog.parents[block.features[row].parents].front() >= 30; ++c)
      block.columns[c].values[row] *= 4;
  Deqms::Options options;
  for (int p = 1; p <= 30; ++p) options.common.normalization.constant_proteins.push_back(fmt::format("P{:05}", p));
  EXPECT_GT(shareOf(analyse(simulation, options).contrasts[0], [](const TestResult& test) { return std::abs(test.log2fc - 2) < 0.7; }),
            0.85);
  EXPECT_EQ(shareOf(analyse(simulation).contrasts[0], [](const TestResult& test) { return test.log2fc > 1.5; }), 0);
}

TEST(Deqms, ThePeptideLevelHasARowPerPeptide)
{
  Simulation simulation = simulate({.proteins = 50, .missing_share = 0});
  simulation.measurements.kind.level = RowLevel::Peptide;
  const Results results = analyse(simulation);
  EXPECT_EQ(length(results.proteins), simulation.measurements.featureCount());
  EXPECT_EQ(results.proteins[0].name, "P00001_" + results.contrasts[0].extra["Peptide"].texts[0]);
}

TEST(Priors, TheCountPriorFollowsTheVariancesThatFallWithTheCount)
{
  Random random(1);
  std::vector<Variance> estimates;
  Values counts;
  for (int i = 0; i < 6000; ++i)
  {
    counts.push_back(1 + i % 12);
    estimates.push_back({(0.01 + 0.1 / counts.back()) * fQuantile(random.uniform(), 6, 10, Tail::Lower), 6});
  }
  estimates[0].value = 0;
  estimates[1] = {};
  for (const CountCurve curve : {CountCurve::Loess, CountCurve::Direct, CountCurve::Spline})
  {
    const CountPrior prior = fitCountPrior(estimates, counts, curve);
    EXPECT_NEAR(prior.df, 10, 2);
    for (const int i : {0, 2, 11}) EXPECT_LE(relativeError(prior.priors[i].value, 0.01 + 0.1 / counts[i]), 0.1);
    EXPECT_TRUE(isMissing(prior.priors[1].value));
    EXPECT_FALSE(prior.fallback);
    EXPECT_TRUE(fitCountPrior(estimates, Values(counts.size(), 1), curve).fallback);
  }
}

TEST(Priors, TheRobustPriorSetsOutliersApartAndTheTrendFollowsTheLevel)
{
  Random random(2);
  std::vector<Variance> flat;
  std::vector<Variance> sloped;
  Values abundances;
  for (int i = 0; i < 4000; ++i)
  {
    abundances.push_back(20 + 10 * random.uniform());
    flat.push_back({fQuantile(random.uniform(), 4, 10, Tail::Lower) * (i < 40 ? 300 : 1), 4});
    sloped.push_back({fQuantile(random.uniform(), 4, 10, Tail::Lower) * std::exp(-0.3 * abundances.back()), 4});
  }
  const std::vector<Variance> robust = fitRobustPrior(flat);
  EXPECT_LT(robust[0].df, 2);
  EXPECT_GT(std::ranges::max(robust, {}, &Variance::df).df, 1.5 * fitConstantPrior(flat).df);
  const std::vector<Variance> trend = fitTrendPrior(sloped, abundances);
  for (int i = 0; i < 20; ++i) EXPECT_NEAR(std::log(trend[i].value), -0.3 * abundances[i], 0.15);
}
