#include <support/PeptideStudies.h>
#include <support/Studies.h>

#include <diffquant/methods/empire/Empire.h>
#include <diffquant/stats/Descriptive.h>

#include <gtest/gtest.h>

#include <algorithm>

using namespace DiffQuant;
using namespace DiffQuant::Empire;
using namespace DiffQuant::Testing;

namespace
{
  Results run(const Study& study, const Options& options = {}, Contrasts contrasts = {})
  {
    RunLog log;
    if (contrasts.empty()) contrasts = {pairOf(study.design, 1, 0)};
    return analyse(study.experiment, study.design, contrasts, options, log);
  }

  std::vector<double> column(const Results& results, double TestResult::*field, int contrast = 0)
  {
    std::vector<double> values;
    for (const TestResult& test : results.contrasts[contrast].tests) values.push_back(test.*field);
    return values;
  }

  /// The quantile of the absolute differences; infinite if they are not missing alike.
  double distance(std::vector<double> a, const std::vector<double>& b, double p = 1)
  {
    for (int i = 0; i < length(a); ++i) a[i] = isMissing(a[i]) != isMissing(b[i]) ? infinite : std::abs(a[i] - b[i]);
    a = presentValues(a);
    std::ranges::sort(a);
    return quantileOfSorted(a, p);
  }

  /// Keeps the first `count` samples of a study with one run.
  Study firstSamples(Study study, int count)
  {
    RunMatrix& matrix = study.experiment.runs[0];
    matrix.samples = indices(count);
    matrix.values = matrix.values.selectColumns(matrix.samples);
    study.design = study.design.select(matrix.samples);
    return study;
  }

  void expectError(const std::function<void()>& action, const std::string& text)
  {
    const std::string message = errorOf(action);
    EXPECT_NE(message.find(text), std::string::npos) << message;
  }
}

TEST(Empire, FindsChangesInLabelFreeDataAndInOnePlex)
{
  for (const SimulationOptions& options :
       {SimulationOptions{.change = 2}, {.change = 2, .plexes = 1}, {.injections = 2, .change = 2, .plexes = 1}})
  {
    const Simulation simulation = simulate(options);
    const Results results = run(prepareSimulation(simulation));
    std::array<int, 2> calls{};
    std::vector<double> errors;
    std::vector<double> abundance_errors;
    for (int g = 0; g < length(results.proteins); ++g)
    {
      const double truth = simulation.changes(simulation.measurements.catalog.accessions.find(results.proteins[g].name), 1);
      const TestResult& test = results.contrasts[0].tests[g];
      calls.at(truth != 0 ? 1 : 0) += test.adjusted_p < 0.05 ? 1 : 0;
      errors.push_back(std::abs(test.log2fc - truth));
      abundance_errors.push_back(
          std::abs(results.abundances(g, results.design.samplesOf(1)[1]) - results.abundances(g, results.design.samplesOf(0)[2]) - truth));
    }
    EXPECT_GE(calls[1], 26);
    EXPECT_LE(calls[0], 5);
    EXPECT_LT(median(errors), 0.15);
    EXPECT_LT(median(abundance_errors), 0.3);
  }
}

TEST(Empire, OnlyTheCalibratedTestHoldsUnderBiologicalVariation)
{
  for (const auto& [a, b] : {std::pair{4, 4}, {10, 10}, {40, 40}, {10, 3}})
  {
    const Study study = firstSamples(
        prepareSimulation(simulate({.seed = a + b, .proteins = 2000, .peptides = 3, .replicates = a, .changed = 0, .biological_sd = 0.4})),
        a + b);
    const ContrastResults calibrated = run(study).contrasts[0];
    EXPECT_LE(shareBelow(calibrated, 0.01), 0.015) << a << " against " << b;
    EXPECT_GE(shareBelow(calibrated, 0.05), 0.025) << a << " against " << b;
    EXPECT_TRUE(a > 4 || shareBelow(run(study, {Variant::Published}).contrasts[0], 0.01) > 0.05);
  }
}

TEST(Empire, LargeDesignsAgreeWithTheExactComputation)
{
  const Study study = prepareSimulation(simulate({.proteins = 150, .replicates = 36, .change = 0.3}));
  for (const Variant method : {Variant::Calibrated, Variant::Published})
  {
    const Results binned = run(study, {method});
    const Results exact = run(study, {.method = method, .exact_up_to = 36});
    EXPECT_GT(distance(column(binned, &TestResult::statistic), column(exact, &TestResult::statistic)), 0);
    EXPECT_LT(distance(column(binned, &TestResult::log2fc), column(exact, &TestResult::log2fc), 0.95), 0.02);
    EXPECT_LT(distance(column(binned, &TestResult::statistic), column(exact, &TestResult::statistic), 0.95), 0.3);
  }
}

TEST(Empire, RowOrderAndSampleLoadingDoNotMatter)
{
  const Study study = prepareSimulation(simulate());
  Study changed = study;
  RunMatrix& matrix = changed.experiment.runs[0];
  std::vector<int> reversed = indices(matrix.values.rows());
  std::ranges::reverse(reversed);
  std::ranges::reverse(matrix.features);
  matrix.values = matrix.values.selectRows(reversed);
  subtractFromColumns(matrix.values, std::vector<double>{0, 1, -2, 0.5, 3, 1, 0, -1});
  EXPECT_LT(distance(column(run(study), &TestResult::statistic), column(run(changed), &TestResult::statistic)), 1e-6);
}

TEST(Empire, SwappingTheConditionsNearlyMirrors)
{
  const Study study = prepareSimulation(simulate());
  const Results results = run(study, {}, {pairOf(study.design, 1, 0), pairOf(study.design, 0, 1)});
  std::vector<double> mirrored = column(results, &TestResult::log2fc, 1);
  for (double& value : mirrored) value = -value;
  EXPECT_LT(distance(column(results, &TestResult::log2fc), mirrored, 0.95), 0.02);
}

TEST(Empire, EachPairStandsAloneButAbundancesShareOneScale)
{
  const Study study = prepareSimulation(simulate({.conditions = 5, .replicates = 3, .loading_sd = 2}));
  const Design& design = study.design;
  const Results all = run(study, {}, {pairOf(design, 1, 0), pairOf(design, 3, 2), pairOf(design, 2, 1)});
  EXPECT_EQ(distance(column(all, &TestResult::p, 1), column(run(study, {}, {pairOf(design, 3, 2)}), &TestResult::p)), 0);
  for (int s = 1; s < 15; ++s)
  {
    std::vector<double> differences = all.abundances.column(s);
    for (int g = 0; g < length(differences); ++g) differences[g] -= all.abundances(g, 0);
    EXPECT_NEAR(median(differences), 0, 0.12) << s;
  }
  EXPECT_EQ(all.diagnostics.at("shifts").table.rows(), 18);
}

TEST(Empire, TheShiftCanBeGivenOrTakenFromConstantProteins)
{
  Study study = prepareSimulation(simulate({.changed = 0, .loading_sd = 0}));
  RunMatrix& matrix = study.experiment.runs[0];
  NormalizationOptions constant;
  for (int g = 0; g < 60; ++g) constant.constant_proteins.push_back(study.experiment.catalog.groups[g].name);
  for (int row = 0; row < matrix.values.rows(); ++row)
    for (const int s : study.design.samplesOf(1)) matrix.values(row, s) += matrix.features[row].group < 60 ? 0 : 1;
  const auto typical = [&](const Options& options) { return median(column(run(study, options), &TestResult::log2fc)); };
  EXPECT_NEAR(typical({}), 0, 0.15);
  EXPECT_NEAR(typical({.common = {constant, 2}}), 1, 0.15);
  EXPECT_NEAR(typical({.common = {{Normalization::None}, 2}}), 1, 0.15);
  EXPECT_NEAR(typical({.shift = 0.25}) - typical({.shift = -1.0}), -1.25, 0.02);
  expectError([&] { typical({.shift = 1.0, .common = {constant, 2}}); }, "Give one of them");
}

TEST(Empire, UntestedProteinsKeepARowWithTheReason)
{
  Study study = prepareSimulation(simulate({.missing_share = 0}));
  RunMatrix& matrix = study.experiment.runs[0];
  for (int row = 0; row < matrix.values.rows(); ++row)
    for (int s = matrix.features[row].group; s < 4 && matrix.features[row].group < 2; ++s) matrix.values(row, s) = missing;
  const Results results = run(study);
  const std::vector<TestResult>& tests = results.contrasts[0].tests;
  EXPECT_EQ(std::tuple(tests[0].issue, tests[0].n_numerator, tests[0].n_denominator), std::tuple(Issue::OneConditionMissing, 4, 0));
  EXPECT_EQ(std::tuple(tests[1].issue, tests[1].n_numerator, tests[1].n_denominator), std::tuple(Issue::TooFewValues, 4, 1));
  EXPECT_TRUE(isMissing(tests[0].log2fc) && isMissing(tests[1].p) && !isMissing(tests[2].p));
  EXPECT_EQ(countPresent(results.abundances.row(0)), 4);
}

TEST(Empire, MinFeaturesCountsAnIonOnceInAllRunsOfAPlex)
{
  Study study = prepareSimulation(simulate({.missing_share = 0}));
  std::vector<RunMatrix>& runs = study.experiment.runs;
  const Options options{.common = {.min_values = 2, .prepare = {.min_features = 2}}};
  const int tested = countPresent(column(run(study, options), &TestResult::p));
  runs.push_back(runs.front());
  EXPECT_LT(tested, 300);
  EXPECT_EQ(countPresent(column(run(study, options), &TestResult::p)), tested);
}

TEST(Empire, APairWithoutReplicatesDoesNotStopTheOthers)
{
  const Study study = firstSamples(prepareSimulation(simulate({.conditions = 3})), 9);
  RunLog log;
  const Results results =
      analyse(study.experiment, study.design, {pairOf(study.design, 2, 0), pairOf(study.design, 1, 0)}, {Variant::Published}, log);
  EXPECT_EQ(countPresent(column(results, &TestResult::p, 0)), 0);
  EXPECT_GT(countPresent(column(results, &TestResult::p, 1)), 280);
  EXPECT_EQ(countWarnings(log, "'C' has 1 replicate"), 1);
  EXPECT_EQ(countWarnings(log, "biological replicates"), 1);
}

TEST(Empire, IdenticalSamplesGiveNoCall)
{
  Study study = prepareSimulation(simulate({.missing_share = 0}));
  Matrix& values = study.experiment.runs[0].values;
  values = values.selectColumns(std::vector<int>(8, 0));
  for (const Variant method : {Variant::Calibrated, Variant::Published})
    EXPECT_EQ(std::ranges::min(column(run(study, {method}), &TestResult::p)), 1);
}

TEST(Empire, RefusesWhatItCannotDo)
{
  const Study three = prepareSimulation(simulate({.conditions = 3}));
  expectError([&] { run(three, {.common = {.min_values = 1}}); }, "at least 2 values");
  expectError([&] { run(three, {.common = {.min_values = 5}}); }, "needs 5 in each condition");
  expectError([&] { run(three, {.shift = 1.0}, {pairOf(three.design, 1, 0), pairOf(three.design, 2, 0)}); }, "there are 2 contrasts");
  expectError([&] { run(prepareSimulation(simulate({.proteins = 12, .peptides = 2}))); }, "needs 80");
  expectError([&] { run(prepareSimulation(simulate({.proteins = 9, .peptides = 60}))); }, "needs 10");
}
