#include <support/Matrices.h>
#include <support/Studies.h>

#include <diffquant/methods/deqms/Deqms.h>
#include <diffquant/report/Features.h>
#include <diffquant/report/Manuscript.h>
#include <diffquant/review/Findings.h>
#include <diffquant/stats/Clustering.h>
#include <diffquant/stats/Descriptive.h>

#include <gmock/gmock.h>

#include <set>

using namespace DiffQuant;
using namespace DiffQuant::Report;
using namespace DiffQuant::Testing;
using namespace testing;
using Kind = Finding::Kind;

namespace
{
  /// A simulated study, analysed for its second condition against its first.
  struct Example
  {
    explicit Example(const SimulationOptions& options, const DesignOptions& design = {})
        : study(prepareSimulation(simulate(options), {}, design))
    {
      Contrast contrast{"B vs A", {-1, 1}};
      contrast.weights.resize(options.conditions);
      results = Deqms::analyse(study.experiment, study.design, {contrast}, {}, log);
    }

    [[nodiscard]] SampleReview review() const { return reviewSamples(results, chooseSampleSpace(results)); }

    [[nodiscard]] std::vector<std::pair<int, Kind>> findings() const
    {
      std::vector<std::pair<int, Kind>> found;
      for (const Finding& finding : review().findings) found.emplace_back(finding.sample, finding.kind);
      return found;
    }

    Study study;
    RunLog log;
    Results results;
    Report::Invocation run{.tool = "ProteinDEqMS", .version = "1.0", .inputs = {"/home/someone/peptides.tsv"}, .fdr = 0.05};
  };

  /// The number of lists in an object that stands between two others in the page's data.
  int countMembers(const std::string& data, const std::string& name, const std::string& next)
  {
    const std::size_t begin = data.rfind('"' + name + "\":{");
    const std::string members = data.substr(begin, data.find('"' + next + "\":{", begin) - begin);
    return static_cast<int>(std::ranges::count(members, '['));
  }
}

TEST(Clustering, ComparesRowsOnWhatBothHave)
{
  const Matrix rows = matrixOf({{1, 2, 3, 4}, {1e6 + 1, 1e6 + 3, 1e6 + 2, missing}, {3, 2, missing, 0}, {5, 5, 5, 5}});
  const Matrix r = correlations(rows);
  EXPECT_NEAR(r(0, 1), 0.5, 1e-12);
  EXPECT_NEAR(r(2, 0), -1, 1e-12);
  EXPECT_TRUE(isMissing(r(1, 2))) << "two values";
  EXPECT_TRUE(isMissing(r(0, 3))) << "no variation";
  EXPECT_DOUBLE_EQ(squaredDistances(rows)(0, 2), (4 + 0 + 16) / 3.0);
}

TEST(Clustering, JoinsByAverageLinkage)
{
  // After 0 and 1 are joined, single linkage would add 2 to them and complete linkage 4; the average is least for 3.
  const Matrix distances = matrixOf({{0, 1, 2, 3, 5}, {1, 0, 9, 6, 5}, {2, 9, 0, 20, 30}, {3, 6, 20, 0, 8}, {5, 5, 30, 8, 0}});
  EXPECT_THAT(clusterOrder(distances), ElementsAre(0, 1, 3, 4, 2));
  EXPECT_THAT(clusterOrder(matrixOf({{0, missing, 1}, {missing, 0, 2}, {1, 2, 0}})), ElementsAre(0, 2, 1));
  EXPECT_THAT(clusterOrder({}), IsEmpty());
}

TEST(PrincipalComponents, RecoverKnownAxes)
{
  // (4, 0), (-2, 1.5), (-1, -1) and (-1, -0.5) are centred but correlated, so the answer is worked out from the 2 by 2 scatter matrix.
  const PrincipalComponents found = principalComponents(matrixOf({{14, 20, 7}, {8, 21.5, missing}, {9, 19, 7}, {9, 19.5, 7}}), 4);
  const double half_gap = std::hypot((22 - 3.5) / 2, 1.5);
  EXPECT_THAT(found.shares, Pointwise(DoubleNear(1e-12), {0.5 + half_gap / 25.5, 0.5 - half_gap / 25.5}));
  EXPECT_NEAR(found.scores(0, 0), 4 * std::cos(std::atan2(2 * -1.5, 22 - 3.5) / 2), 1e-12);
  EXPECT_NEAR(std::hypot(found.scores(1, 0), found.scores(1, 1)), 2.5, 1e-12);
  EXPECT_THAT(principalComponents(matrixOf({{0.1}, {0.1}, {0.1}}), 4).shares, IsEmpty());
}

TEST(SampleSpace, TakesOutBatchesAndKeepsConditions)
{
  Design design{.conditions = {"A", "B"}, .blocks = {{"batch", {"x", "y"}, {0, 0, 1, 0, 1, 1}}}};
  for (const int condition : {0, 0, 0, 1, 1, 1}) design.samples.push_back({.condition = condition});
  const std::vector<double> adjusted = withoutBatches(matrixOf({{10}, {10}, {15}, {12}, {17}, {17}}), design).column(0);
  for (int s = 0; s < 6; ++s) EXPECT_NEAR(adjusted[s] - adjusted[0], s < 3 ? 0 : 2, 1e-6);

  design.blocks[0].category = {0, 0, 0, 1, 1, 1};
  EXPECT_THAT(withoutBatches(matrixOf({{1}, {1}, {1}, {4}, {4}, {4}}), design).column(0), ElementsAre(1, 1, 1, 4, 4, 4));
}

TEST(SampleSpace, ThinsEveryConditionAlike)
{
  const Example example({.proteins = 60, .conditions = 3, .replicates = 10});
  const Design thinned = example.results.design.select(chooseSampleSpace(example.results, 12).samples);
  for (int c = 0; c < 3; ++c) EXPECT_THAT(thinned.samplesOf(c), SizeIs(4));
}

TEST(HeatMap, SortsTheContrastsSamplesByCondition)
{
  const Example example({.conditions = 3, .changed = 0.2, .change = 2});
  const Results& results = example.results;
  const HeatMap map = clusterTopProteins(results, results.contrasts[0], indices(12), 30);
  const std::vector<int> order = orderBySignificance(results, results.contrasts[0]);
  EXPECT_THAT(map.proteins, UnorderedElementsAreArray(order.begin(), order.begin() + 30));
  ASSERT_THAT(map.samples, SizeIs(8));
  for (int j = 0; j < 8; ++j) EXPECT_EQ(results.design.samples[map.samples[j]].condition, j / 4);
  const std::vector<double> abundances = results.abundances.selectColumns(map.samples).transposed().column(map.proteins[3]);
  EXPECT_NEAR(map.values(3, 5), abundances[5] - mean(abundances), 1e-12);
}

TEST(Findings, LeaveSoundStudiesAlone)
{
  for (int seed = 1; seed <= 6; ++seed)
    for (const double changed : {0.0, 0.2})
    {
      EXPECT_THAT(Example({.seed = seed, .replicates = 2 + seed * seed / 2, .changed = changed}).findings(), IsEmpty()) << seed;
      EXPECT_THAT(Example({.seed = seed, .changed = changed, .batch_sd = 2, .plexes = 3, .references = 0}).findings(), IsEmpty()) << seed;
    }
}

TEST(Findings, NameBothSamplesOfASwap)
{
  for (const int replicates : {3, 4, 12})
    for (const int batches : {1, 2})
    {
      if (batches > 1 && replicates < 12) continue;
      Example example({.replicates = replicates, .changed = 0.3, .batches = batches, .batch_sd = 2}, {.blocks = {"batch"}});
      std::vector<Sample>& samples = example.results.design.samples;
      const int a = example.results.design.samplesOf(0)[1];
      const int b = example.results.design.samplesOf(1)[1];
      std::swap(samples[a].condition, samples[b].condition);
      std::swap(samples[a].cells, samples[b].cells);
      ASSERT_THAT(example.findings(), UnorderedElementsAre(Pair(a, Kind::CloserToOther), Pair(b, Kind::CloserToOther))) << replicates;
      EXPECT_THAT(example.review().findings,
                  Contains(Field(&Finding::text, StartsWith(samples[a].name + " is labelled B but lies closer to the samples of A"))));
    }
}

TEST(Findings, NameANoisyAndASparseSample)
{
  Example example({.replicates = 4});
  Matrix& abundances = example.results.abundances;
  for (int p = 0; p < abundances.rows(); ++p)
  {
    abundances(p, 2) += p % 2 == 0 ? 0.7 : -0.7;
    if (p % 5 < 2) abundances(p, 6) = missing;
  }
  EXPECT_THAT(example.findings(), UnorderedElementsAre(Pair(2, Kind::StandsApart), Pair(6, Kind::FewValues)));
}

TEST(Findings, AskLessOfASampleAmongMany)
{
  for (const int replicates : {8, 20})
  {
    Example example({.proteins = 1000, .replicates = replicates, .changed = 0, .missing_share = 0});
    Matrix& abundances = example.results.abundances;
    // Differences of 0.98 times the usual distance, in quadrature, make it 1.4 times as large.
    const double step = 0.98 * std::sqrt(median(squaredDistances(abundances.transposed()).values()));
    for (int p = 0; p < abundances.rows(); ++p) abundances(p, 2) += p % 2 == 0 ? step : -step;
    EXPECT_THAT(example.findings(), SizeIs(replicates == 20 ? 1 : 0));
  }
}

TEST(Findings, DoNotBlameAConditionForVaryingMore)
{
  Example example({.conditions = 3, .replicates = 4, .changed = 0});
  Matrix& abundances = example.results.abundances;
  for (const int s : example.results.design.samplesOf(2))
    for (int p = 0; p < abundances.rows(); ++p) abundances(p, s) += (p >> (s % 4)) % 2 == 0 ? 1 : -1;
  EXPECT_THAT(example.findings(), IsEmpty());
}

TEST(Findings, SayWhenTheyCannotJudge)
{
  const SampleReview pairs = Example({.replicates = 2}).review();
  EXPECT_EQ(pairs.judged, 0);
  EXPECT_THAT(pairs.scope, HasSubstr("'A', 'B' cannot be judged"));
  EXPECT_EQ(Example({.proteins = 10}).review().judged, 0);
  EXPECT_EQ(Example({}).review().judged, 8);
}

TEST(Features, AreNormalisedAsTheProteinsWere)
{
  const Example example({.changed = 0, .loading_sd = 2, .missing_share = 0});
  const FeatureView features(example.results, example.study);
  const std::vector<IntensitySpread> spreads = features.spreads();
  const Matrix& values = example.study.experiment.runs[0].values;
  std::vector<double> before;
  std::vector<double> after;
  for (int s = 0; s < 8; ++s)
  {
    EXPECT_DOUBLE_EQ(spreads[s].quantiles[2], median(values.column(s)));
    before.push_back(spreads[s].quantiles[2]);
    after.push_back(before.back() - features.shifts()[s]);
  }
  EXPECT_GT(variance(before), 1);
  EXPECT_LT(variance(after), 0.01);
  const FeatureRef row = features.rowsOf(7).front();
  EXPECT_DOUBLE_EQ(features.normalisedValues(row)[3], values(row.row, 3) - features.shifts()[3]);
}

TEST(Features, OfEveryRunAreAmongTheBest)
{
  const Example example({.proteins = 30, .peptides = 30, .plexes = 3});
  const FeatureView features(example.results, example.study);
  std::set<int> runs;
  for (const FeatureRef row : features.bestRowsOf(0, 3)) runs.insert(row.run);
  EXPECT_THAT(runs, ElementsAre(0, 1, 2));
  EXPECT_THAT(features.samplesOf(0), Contains(-1).Times(1)) << "the reference channel has no level";
}

TEST(Manuscript, ListsTheWorksThatItNamesOnce)
{
  Example example({});
  const auto by = [](const char* author) { return Field(&Reference::authors, StartsWith(author)); };
  EXPECT_THAT(draftMethods(example.results, example.run),
              AllOf(HasSubstr("8 samples (A, n = 4; B, n = 4)"), HasSubstr("MaxLFQ (Cox et al. 2014)")));
  Paragraph& paragraph = example.results.description;
  EXPECT_THAT(paragraph.references(), ElementsAre(by("Benjamini"), by("Cox"), by("Zhu")));
  EXPECT_EQ(paragraph.cite(empiricalBayesPaper()), paragraph.cite(empiricalBayesPaper()));
  EXPECT_THAT(paragraph.references(), ElementsAre(by("Benjamini"), by("Cox"), by("Smyth"), by("Zhu")));
}

TEST(Manuscript, DoesNotCountTechnicalReplicatesAsN)
{
  Example example({});
  const std::vector<int> samples = example.results.design.samplesOf(0);
  example.results.design.samples[samples[1]].subject = example.results.design.samples[samples[0]].subject;
  EXPECT_THAT(draftMethods(example.results, example.run), HasSubstr("(A, n = 3 in 4 samples; B, n = 4)"));
}

TEST(ReportData, HoldsNoMarkupAndNoFolder)
{
  Example example({});
  example.results.proteins[0].description = "</script><!-- \xff";
  example.log.info("Read {}.", example.run.inputs[0]);
  example.run.run_names = {"C:\\someone\\a.raw"};
  example.log.warn("'{}' is left out.", example.run.run_names[0]);
  example.run.design.rows = {{"/data/someone/b.mzML", "wt/ko"}, {"someone/c.d/", "wt/ko"}};
  example.results.design.samples[0].cells[0] = example.run.design.rows[0][0];
  example.results.design.samples[1].run = "/data/someone/b.mzML";
  const std::string data = reportData(example.results, example.study, example.log, example.run);
  EXPECT_THAT(data, AllOf(Not(HasSubstr("<")), HasSubstr("\\u003c/script>\\u003c!-- \uFFFD")));
  EXPECT_THAT(
      data, AllOf(Not(HasSubstr("someone")), HasSubstr("Read peptides.tsv."), HasSubstr("'a.raw' is"), HasSubstr(R"(["b.mzML","wt/ko"])")));
}

TEST(ReportData, CallsAreMadeBeforeRounding)
{
  Example example({.proteins = 3});
  auto& tests = example.results.contrasts[0].tests;
  tests = {{.log2fc = -1e-9, .p = 0.01, .adjusted_p = 0.04999999}, {.log2fc = 1, .p = 0.01, .adjusted_p = 0.05}, {}};
  EXPECT_THAT(reportData(example.results, example.study, example.log, example.run),
              HasSubstr(R"("adjusted":[0.05,0.05,null],"call":[-1,0,0])"));
}

TEST(ReportData, KeepsToItsBudgetWithTheTopProteins)
{
  const Example example({});
  const auto write = [&](const Budget& budget) { return reportData(example.results, example.study, example.log, example.run, budget); };
  const std::string least = write({0, 0, 0, 0});
  const std::string some = write({0, 0, least.size() + 2000, least.size() + 4000});
  EXPECT_EQ(countMembers(write({}), "abundances", "features"), 300);
  EXPECT_EQ(countMembers(least, "abundances", "features"), 10);
  EXPECT_THAT(countMembers(some, "abundances", "features"), AllOf(Gt(20), Lt(60)));
  EXPECT_LE(some.size(), least.size() + 4002);
  const int top = orderBySignificance(example.results, example.results.contrasts[0]).front();
  EXPECT_THAT(least, HasSubstr(fmt::format("\"{}\":{{", top)));
}
