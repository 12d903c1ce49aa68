#include <support/Designs.h>
#include <support/Matchers.h>
#include <support/PeptideStudies.h>

#include <diffquant/base/Error.h>
#include <diffquant/methods/tmt/Tmt.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Random.h>

#include <gtest/gtest.h>

#include <algorithm>

using namespace DiffQuant;
using namespace DiffQuant::Tmt;
using Testing::isobaricDesign;

namespace
{
  constexpr int proteins = 90;
  constexpr int changed = 30; ///< The first proteins, by 2 log2 units.

  /// Three ions per protein and run, with an abundance of their own in each run and a loading per channel.
  Experiment simulate(const Design& design)
  {
    Random random(1);
    Experiment experiment{.kind = {.labels = LabelKind::Isobaric}};
    for (int p = 0; p < proteins; ++p)
    {
      const std::string name = "P" + std::to_string(100 + p);
      experiment.catalog.groups.push_back({name, {experiment.catalog.addAccession(name)}});
    }
    std::map<std::string, std::vector<int>> runs;
    for (int s = 0; s < length(design.samples); ++s) runs[design.samples[s].run].push_back(s);
    for (const auto& [name, samples] : runs)
    {
      RunMatrix& run = experiment.runs.emplace_back(RunMatrix{"", samples, {}, Matrix(3 * proteins, length(samples))});
      for (int row = 0; row < run.values.rows(); ++row)
      {
        run.features.push_back({row, 2, 0, row / 3});
        const double abundance = random.normal(15, 1);
        for (int c = 0; c < length(samples); ++c)
        {
          const bool raised = row / 3 < changed && design.samples[samples[c]].condition == 1;
          if (random.below(50) > 0) run.values(row, c) = random.normal(abundance + 0.2 * c + (raised ? 2 : 0), 0.05);
        }
      }
    }
    return experiment;
  }

  class Analysis : public testing::Test
  {
  protected:
    void use(const std::vector<std::string>& runs)
    {
      design = isobaricDesign(runs);
      experiment = simulate(design);
    }

    void SetUp() override { use({"1: Norm A A B B", "2: B A B A Norm", "3: A B Norm B A"}); }

    Results run(const Options& options = {})
    {
      log = {};
      return analyse(experiment, design, {{"B vs A", {-1, 1}}}, options, log);
    }

    static double unchangedLog2fc(const Results& results)
    {
      std::vector<double> changes;
      for (int p = changed; p < proteins; ++p) changes.push_back(results.contrasts[0].tests[p].log2fc);
      return median(changes);
    }

    [[nodiscard]] bool said(const std::string& words) const
    {
      return std::ranges::any_of(log.messages(),
                                 [&](const RunLog::Message& message) { return message.text.find(words) != std::string::npos; });
    }

    void blank(int protein, int run, int column)
    {
      for (int row = 3 * protein; row < 3 * protein + 3; ++row) experiment.runs[run].values(row, column) = missing;
    }

    Design design;
    Experiment experiment;
    RunLog log;
  };
}

TEST_F(Analysis, TheModeAndConstantProteinsSurviveAOneSidedChangeThatBiasesTheMedian)
{
  EXPECT_LT(unchangedLog2fc(run({.common = {{Normalization::Median}}})), -0.3);
  EXPECT_NEAR(unchangedLog2fc(run({.common = {{Normalization::Mode}}})), 0, 0.05);
  Options options;
  for (int p = changed; p < proteins; ++p) options.common.normalization.constant_proteins.push_back(experiment.catalog.groups[p].name);
  const Results results = run(options);
  EXPECT_NEAR(unchangedLog2fc(results), 0, 0.03);
  EXPECT_NEAR(results.contrasts[0].tests[0].log2fc, 2, 0.2);
  EXPECT_LT(results.contrasts[0].tests[0].adjusted_p, 1e-4);
  EXPECT_EQ(results.contrasts[0].tests[0].features, 3);
  EXPECT_EQ(results.contrasts[0].tests[0].n_numerator, 6);
}

TEST_F(Analysis, TheLoadingOfAChannelDoesNotMatter)
{
  const Options options{.impute = false};
  const Results before = run(options);
  Matrix& values = experiment.runs[1].values;
  for (int row = 0; row < values.rows(); ++row) values(row, 2) += 1.5;
  const Results after = run(options);
  EXPECT_NEAR((after.offsets[7] - after.offsets[0]) - (before.offsets[7] - before.offsets[0]), 1.5, 1e-12);
  for (int p = 0; p < proteins; ++p) EXPECT_NEAR(std::log(after.contrasts[0].tests[p].p), std::log(before.contrasts[0].tests[p].p), 1e-6);
}

TEST_F(Analysis, AReferenceWithoutAnyConstantProteinIsRefused)
{
  blank(50, 0, 0);
  EXPECT_REFUSED(run({.common = {{Normalization::Auto, {"P150"}}}}), "'run0_1' has no value for any protein of -normalization_proteins");
}

TEST_F(Analysis, ReferenceChannelsAgreeAfterwardsAndRunsWithoutOneAreAccountedFor)
{
  blank(1, 0, 0);
  blank(2, 0, 0);
  blank(2, 1, 4);
  const Results results = run();
  EXPECT_NEAR(results.abundances(0, 0), results.abundances(0, 9), 1e-12);
  EXPECT_NEAR(results.abundances(0, 0), results.abundances(0, 12), 1e-12);
  const std::vector<TestResult>& tests = results.contrasts[0].tests;
  EXPECT_EQ(flagNames(tests[0].flags), "");
  EXPECT_EQ(flagNames(tests[1].flags), "unusedRuns");
  EXPECT_EQ(tests[1].n_numerator, 4);
  EXPECT_EQ(flagNames(tests[2].flags), "notReferenceNormalized");
  EXPECT_EQ(tests[2].n_numerator, 6);
  const Table& unused = results.diagnostics.at("unused_summaries").table;
  ASSERT_EQ(unused.rows(), 4);
  // Bulk normalises the linked runs, so its offsets are not quite those without linking. The loading of the channel is 0.2.
  EXPECT_NEAR(unused["abundance"].numbers[0], run({.reference_normalization = false}).abundances(1, 1), 0.02);
  const CommonOptions classic{{Normalization::Classic}};
  EXPECT_EQ(run({.common = classic}).diagnostics.at("unused_summaries").table["abundance"].numbers[0],
            run({.reference_normalization = false, .common = classic}).abundances(1, 1));
}

TEST_F(Analysis, AProteinLeftWithOneSubjectPerConditionIsFlagged)
{
  use({"1: A/a A/b B/c B/d", "1: A/a A/b B/c B/d", "1: A/a A/b B/c B/d"});
  for (int r = 0; r < 3; ++r)
    for (const int column : {1, 3}) blank(0, r, column);
  const Results results = run();
  const Table& models = results.diagnostics.at("models").table;
  EXPECT_EQ(models["model"].texts[0], "Group+Run");
  EXPECT_EQ(models["flags"].texts[0], "oneSubjectPerCondition");
  EXPECT_EQ(models["model"].texts[1], "Group+Run+Subject");
  EXPECT_TRUE(said("1 Group+Run, 89 Group+Run+Subject"));
}

TEST_F(Analysis, AProteinWithTooFewValuesForEveryContrastIsNotFitted)
{
  blank(0, 0, 1);
  const Results results = run({.common = {.min_values = 6}});
  EXPECT_EQ(results.contrasts[0].tests[0].issue, Issue::TooFewValues);
  EXPECT_EQ(results.diagnostics.at(models_table).table["status"].texts[0], "notFitted");
  EXPECT_EQ(results.diagnostics.at(models_table).table["n"].numbers[0], 11);
}

TEST_F(Analysis, DoubtfulDesignsDrawAWarning)
{
  const auto warns = [&](const std::vector<std::string>& runs, const std::string& words) {
    use(runs);
    run();
    return Testing::countWarnings(log, words) == 1;
  };
  EXPECT_TRUE(warns({"1: A/1 A/2 A/3 B/1 B/2"}, "-subjects independent"));
  EXPECT_FALSE(warns({"1: A/ann A/bob B/ann B/bob"}, "-subjects independent"));
  EXPECT_TRUE(said("Subjects are paired"));
  EXPECT_FALSE(warns({"1: A/1 A/2 B/3 B/4"}, "ubjects"));
  EXPECT_TRUE(said("Subjects are not paired"));
  EXPECT_TRUE(warns({"1: A/a A/a B/b B/b"}, "technical variation alone"));
  EXPECT_TRUE(warns({"1: A/a B/b A/c", "2: B/a A/b B/c"}, "A subject is in several mixtures"));
  EXPECT_TRUE(warns({"1: Norm A B", "2: Norm A B", "3: A A B"}, "no reference channel in 'run2'"));
}

TEST_F(Analysis, OptionsThatCannotBeHonouredAreRefused)
{
  EXPECT_THROW(run({.summary = Summary::Median, .censor_quantile = 0.99}), Error);
  EXPECT_THROW(run({.censor_quantile = 0.5}), Error);
  EXPECT_THROW(checkPlanning({.fold_changes = {0.5}}), Error);
  EXPECT_THROW(checkPlanning({.power = 90}), Error);
}
