// Every stored case of DEqMS, limma and iq: the protein matrix, the fits, each prior and each test.

#include <support/Reference.h>
#include <support/Studies.h>

#include <diffquant/base/Text.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/methods/deqms/Deqms.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>
#include <filesystem>

using namespace DiffQuant;
using namespace DiffQuant::Deqms;
using namespace DiffQuant::Testing;

namespace
{
  using enum Summary;
  constexpr std::optional<Summary> as_given;
  using ErrorMeasure = double (*)(double, double);

  struct Case
  {
    std::string name;
    std::string input;
    std::optional<Summary> summary;
    Normalization normalization = Normalization::None;
    std::vector<std::string> contrasts; ///< None for every condition against the first.
    DesignOptions design;
    int min_values = 0;
    CountRule count = CountRule::Rows;
    PlexCount plex_count = PlexCount::Min;
  };

  std::vector<Case> allCases()
  {
    constexpr auto median = Normalization::Median;
    constexpr auto none = Normalization::None;
    const std::string sparse = "deqms-pxd007725/peptides.tsv.gz";
    const std::string tmt10 = "deqms-sim-tmt10/peptides.tsv.gz";
    std::vector<Case> cases{{"pxd000279", "deqms-pxd000279/proteins.tsv.gz", as_given, none, {}, {}, 2},
                            {"pxd004163", "deqms-pxd004163/proteins.tsv.gz", as_given, none, {"miR372-ctrl"}},
                            {"oconnell-c1c2", "oconnell-c1c2/peptides.tsv.gz", MaxLfq, Normalization::Mode},
                            {"missing-maxlfq", sparse, MaxLfq, median, {}, {}, 0, CountRule::SampleMin},
                            {"missing-sweep", sparse, Sweep, median},
                            {"missing-ratio", sparse, Ratio, median, {}, {}, 2},
                            {"missing-polish", sparse, Polish, none},
                            {"tmt10-sweep", tmt10, Sweep, median, {"B-A", "C-A", "D-A", "C-B"}},
                            {"tmt10-polish", tmt10, Polish, median},
                            {"tmt-mixtures",
                             "deqms-tmt-mixtures/peptides.tsv.gz",
                             Ratio,
                             none,
                             {"x1-x0.125", "x0.667-x0.5"},
                             {.blocks = {"plex"}, .reference = "pool"}}};
    const std::map<std::string, PlexCount> rules{{"min", PlexCount::Min},
                                                 {"mean", PlexCount::Mean},
                                                 {"median", PlexCount::Median},
                                                 {"max", PlexCount::Max},
                                                 {"sum", PlexCount::Sum}};
    for (const auto& [name, rule] : rules)
      cases.push_back({"3plex-" + name,
                       "deqms-sim-3plex/peptides.tsv.gz",
                       Ratio,
                       median,
                       split(name == "min" ? "" : "B-A", ','),
                       {.blocks = {"plex"}, .covariates = {"age"}, .reference = "pool"},
                       0,
                       CountRule::Rows,
                       rule});
    for (const std::string name : {"counts123", "mostly1", "tiny15", "zerovar", "equalvar", "outliers"})
      cases.push_back({name,
                       "deqms-sim-edge/proteins-" + name + ".tsv.gz",
                       as_given,
                       none,
                       {},
                       {.blocks = split(name == "counts123" ? "pair" : "", ',')}});
    return cases;
  }

  struct StoredTest
  {
    std::string prefix;
    ProteinTest test;
    CountCurve curve;
    double tolerance;
  };

  const std::vector<StoredTest> methods{{"loess", ProteinTest::Deqms, CountCurve::Loess, 1e-9},
                                        {"direct", ProteinTest::Deqms, CountCurve::Direct, 1e-9},
                                        {"nls", ProteinTest::Deqms, CountCurve::Nls, 1e-5},
                                        {"spline", ProteinTest::Deqms, CountCurve::Spline, 2e-3},
                                        {"limma", ProteinTest::Limma, {}, 1e-6},
                                        {"trend", ProteinTest::LimmaTrend, {}, 1e-6},
                                        {"robust", ProteinTest::LimmaRobust, {}, 1e-6},
                                        {"anova", ProteinTest::Anova, {}, 1e-9},
                                        {"student", ProteinTest::Student, {}, 1e-9},
                                        {"welch", ProteinTest::Welch, {}, 1e-9}};

  template <typename Values, typename Projection>
  std::vector<double> project(const Values& values, Projection projection)
  {
    std::vector<double> projected;
    projected.reserve(values.size());
    for (const auto& value : values) projected.push_back(std::invoke(projection, value));
    return projected;
  }

  void expectColumn(const ReferenceTable& table, const std::string& column, const std::vector<double>& values, double tolerance,
                    ErrorMeasure error = scaledError)
  {
    ASSERT_EQ(length(values), table.rows()) << column;
    for (int row = 0; row < table.rows(); ++row)
      ASSERT_LE(error(values[row], table.number(row, column)), tolerance)
          << column << ", row " << row << ": " << values[row] << " for " << table.text(row, column);
  }

  class DeqmsReference : public testing::TestWithParam<Case>
  {
  protected:
    void SetUp() override
    {
      SKIP_WITHOUT_SHARED();
      const Case& each = GetParam();
      study = loadSharedStudy(each.input, {"", Grouping::Listed}, each.design);
      if (each.name == "missing-ratio") // there the denominator is also a tested condition
        for (const int s : study.design.samplesOf(0)) study.design.samples[s].role = Sample::Role::Reference;
      options = {.summary = each.summary, .counts = {each.count, each.plex_count}, .common = {{each.normalization}, each.min_values}};
      model = study.design.select(study.design.testedSamples());
      contrasts = chooseContrasts(model.conditions, each.contrasts, each.contrasts.empty() ? model.conditions.front() : "");
      const Results results = Deqms::analyse(study.experiment, study.design, contrasts, options, log);
      kept = indicesWhere(results.abundances.rows(), [&](int g) {
        const TestResult& sides = results.contrasts.front().tests[g];
        return countPresent(results.abundances.row(g)) > 0 && std::min(sides.n_numerator, sides.n_denominator) >= each.min_values;
      });
      abundances = results.abundances.selectRows(kept);
      counts = pick(results.contrasts.front().extra["count"].numbers, kept);
    }

    static std::string path(const std::string& file) { return sharedPath("reference/deqms/" + GetParam().name + "/" + file); }

    [[nodiscard]] ReferenceTable contrastTable(int c) const
    {
      std::string name = contrasts[c].label;
      return ReferenceTable(path("contrast-" + name.replace(name.find(" vs "), 4, "-") + ".tsv.gz"));
    }

    static double scalar(const std::string& name)
    {
      const ReferenceTable scalars(path("scalars.tsv"));
      for (int row = 0; row < scalars.rows(); ++row)
        if (scalars.text(row, "name") == name) return scalars.number(row, "value");
      throw std::out_of_range(name);
    }

    /// The stored fall-back takes the mean of each count, however rare. Ours pools the rare ones, and has a test of its own.
    [[nodiscard]] bool poolsRareCounts(const StoredTest& method) const
    {
      if (method.test != ProteinTest::Deqms || scalar(method.prefix + "_fallback") != 1) return false;
      return std::ranges::any_of(counts, [&](double count) { return std::ranges::count(counts, count) < 50; });
    }

    static void checkCountPrior(const StoredTest& method, const CountPrior& prior, const ReferenceTable& variances)
    {
      EXPECT_EQ(prior.fallback, scalar(method.prefix + "_fallback") == 1);
      EXPECT_EQ(prior.df, scalar(method.prefix + "_d0"));
      EXPECT_LE(scaledError(prior.excess, scalar(method.prefix + "_excess")), method.tolerance);
      expectColumn(variances, method.prefix + "_fitted", prior.log_fitted, method.tolerance);
      if (method.curve != CountCurve::Loess || prior.fallback) return;
      const ReferenceTable vertices(path("loess-vertices.tsv"));
      expectColumn(vertices, "x", project(prior.vertices, &LocalFit::x), 1e-9);
      expectColumn(vertices, "value", project(prior.vertices, &LocalFit::value), 1e-9);
      expectColumn(vertices, "slope", project(prior.vertices, &LocalFit::slope), 1e-9);
    }

    void checkModeration(const StoredTest& method, const LinearFits& fits, const Moderation& moderation,
                         const ReferenceTable& variances) const
    {
      if (poolsRareCounts(method))
      {
        EXPECT_TRUE(moderation.count_prior.fallback);
        return;
      }
      if (method.test == ProteinTest::Deqms) checkCountPrior(method, moderation.count_prior, variances);
      const auto check = [&](const std::string& suffix, const std::vector<double>& values, ErrorMeasure error) {
        if (variances.has(method.prefix + suffix)) expectColumn(variances, method.prefix + suffix, values, method.tolerance, error);
        else EXPECT_LE(error(values.front(), scalar(method.prefix + suffix)), method.tolerance) << suffix;
      };
      check("_prior", project(moderation.stratum.priors, &Variance::value), relativeError);
      check("_d0", project(moderation.stratum.priors, &Variance::df), scaledError);
      check("_post", project(indices(length(counts)), [&](int i) { return moderation.stratum.posterior(i).value; }), relativeError);
      if (!variances.has(method.prefix + "_F")) return;
      std::vector<TestResult> tests(counts.size());
      for (int i = 0; i < length(tests); ++i) tests[i] = testJointly(fits.joint.front()[i], moderation.stratum, i);
      check("_F", project(tests, &TestResult::statistic), scaledError);
      check("_F_p", project(tests, &TestResult::p), logError);
    }

    /// Through Deqms::analyse, as the tool calls it.
    void checkTests(const StoredTest& method)
    {
      if (poolsRareCounts(method)) return;
      Deqms::Options chosen = options;
      std::tie(chosen.test, chosen.curve) = std::pair(method.test, method.curve);
      if (method.test != ProteinTest::Deqms) chosen.counts.rule = CountRule::Rows;
      Design design = study.design;
      if (method.test >= ProteinTest::Student) design.blocks.clear(); // R ignores them, and we refuse them
      const Results results = Deqms::analyse(study.experiment, design, contrasts, chosen, log);
      for (int c = 0; c < length(contrasts); ++c)
      {
        const ReferenceTable table = contrastTable(c);
        const ContrastResults& ours = results.contrasts[c];
        expectColumn(table, method.prefix + "_t", project(kept, [&](int g) { return ours.tests[g].statistic; }), method.tolerance);
        expectColumn(table, method.prefix + "_p", project(kept, [&](int g) { return ours.tests[g].p; }), method.tolerance, logError);
        expectColumn(table, method.prefix + "_bh", project(kept, [&](int g) { return ours.tests[g].adjusted_p; }), method.tolerance,
                     logError);
        if (table.has(method.prefix + "_B"))
          expectColumn(table, method.prefix + "_B", project(kept, [&](int g) { return ours.extra["B"].numbers[g]; }), method.tolerance);
        for (const TestResult& test : ours.tests) ASSERT_TRUE(!isMissing(test.p) || test.issue != Issue::None);
      }
    }

    RunLog log;
    Study study;
    Deqms::Options options;
    Design model;
    Contrasts contrasts;
    std::vector<int> kept;
    Matrix abundances;
    std::vector<double> counts;
  };
}

TEST_P(DeqmsReference, EveryStageMatches)
{
  const ReferenceTable stored(path("matrix.tsv.gz"));
  ASSERT_EQ(length(kept), stored.rows());
  for (int row = 0; row < stored.rows(); ++row) ASSERT_EQ(study.experiment.catalog.groups[kept[row]].name, stored.text(row, "protein"));
  expectColumn(stored, "count", counts, 1e-11);
  for (int s = 0; s < abundances.columns(); ++s) expectColumn(stored, model.samples[s].name, abundances.column(s), 1e-9);
  if (!std::filesystem::exists(path("variance.tsv.gz"))) return;

  const ReferenceTable variances(path("variance.tsv.gz"));
  const LinearFits fits = fitProteins(abundances, model, contrasts, std::vector<Contrasts>{contrasts}, log);
  const std::vector<double> means = columnMeans(abundances.transposed());
  expectColumn(variances, "mean", means, 1e-9);
  expectColumn(variances, "df", project(fits.residuals, &Variance::df), 0);
  expectColumn(variances, "sigma", project(fits.residuals, [](const Variance& variance) { return std::sqrt(variance.value); }), 1e-9);
  for (int c = 0; c < length(contrasts); ++c)
  {
    expectColumn(contrastTable(c), "coef", fits.changes.column(c), 1e-9);
    expectColumn(contrastTable(c), "u", fits.unscaled_sds.column(c), 1e-9);
  }

  const std::vector<std::string> header = contrastTable(0).header();
  auto unchecked = std::ranges::count_if(header, [](const std::string& column) { return column.ends_with("_t"); });
  for (const StoredTest& method : methods)
  {
    if (findName(header, method.prefix + "_t") < 0) continue;
    SCOPED_TRACE(method.prefix);
    if (method.test < ProteinTest::Anova)
      checkModeration(method, fits, moderate(fits.residuals, means, counts, method.test, method.curve), variances);
    checkTests(method);
    --unchecked;
  }
  EXPECT_EQ(unchecked, 0);
}

INSTANTIATE_TEST_SUITE_P(Stored, DeqmsReference, testing::ValuesIn(allCases()),
                         [](const auto& each) { return headerKey(each.param.name); });

TEST(DeqmsCases, NoStoredCaseIsLeftOut)
{
  SKIP_WITHOUT_SHARED();
  const std::vector<Case> cases = allCases();
  for (const auto& entry : std::filesystem::directory_iterator(sharedPath("reference/deqms")))
    EXPECT_EQ(std::ranges::count(cases, entry.path().filename().string(), &Case::name), entry.is_directory() ? 1 : 0) << entry.path();
}
