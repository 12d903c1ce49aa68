// Stage by stage against msEmpiRe 0.1.0, and the calibrated test against a prototype of it.

#include <support/PeptideStudies.h>
#include <support/Reference.h>

#include <diffquant/base/Text.h>
#include <diffquant/methods/empire/Empire.h>
#include <diffquant/methods/empire/EvidenceNull.h>
#include <diffquant/methods/empire/Noise.h>
#include <diffquant/methods/empire/PairTest.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>

#include <algorithm>

using namespace DiffQuant;
using namespace DiffQuant::Empire;
using namespace DiffQuant::Testing;

namespace
{
  struct Case
  {
    const char* name;
    double added_to_b; ///< By the calibrated method.
    double prior_df;
    int calls;
    int strict_calls;
  };

  /// Errors of one quantity over all rows.
  struct Errors
  {
    std::vector<double> values;

    void add(double error) { values.push_back(error); }
    [[nodiscard]] double shareWithin(double limit) const
    {
      return static_cast<double>(std::ranges::count_if(values, [&](double error) { return error <= limit; })) / length(values);
    }
    [[nodiscard]] double largest() const { return values.empty() ? missing : std::ranges::max(values); }
  };

  class EmpireReference : public testing::TestWithParam<Case>
  {
  protected:
    void SetUp() override
    {
      SKIP_WITHOUT_SHARED();
      study_ = sharedPeptides(GetParam().name);
    }

    [[nodiscard]] ReferenceTable stored_(const std::string& file) const
    {
      return ReferenceTable(sharedPath(fmt::format("reference/empire/{}/{}.tsv.gz", GetParam().name, file)));
    }

    Results analyse_(Variant method)
    {
      Options options{method};
      options.common.normalization.method = Normalization::Classic;
      return analyse(study_.experiment, study_.design, {pairOf(study_.design, 1, 0)}, options, log_);
    }

    /// Our row for each of the table's.
    [[nodiscard]] std::vector<int> join_(const ReferenceTable& table) const
    {
      Catalog catalog = study_.experiment.catalog;
      std::vector<int> group_of_list(catalog.parents.size());
      for (const Feature& feature : study_.experiment.runs[0].features) group_of_list[feature.parents] = feature.group;
      std::vector<int> rows(table.rows());
      for (int i = 0; i < table.rows(); ++i) rows[i] = group_of_list.at(catalog.parent_texts.find(table.text(i, "protein")));
      return rows;
    }

    Study study_;
    RunLog log_;
  };

  void checkShifts(const PairTest& test, const ReferenceTable& shifts, const Design& design)
  {
    ASSERT_EQ(shifts.rows(), length(design.samples));
    for (int s = 0; s < shifts.rows(); ++s)
    {
      EXPECT_LE(scaledError(-test.comparison.runs[0].offsets[s], shifts.number(s, "total_shift")), 1e-7);
      EXPECT_LE(scaledError(design.samples[s].condition == 1 ? -test.shifts[0] : 0, shifts.number(s, "between_shift")), 1e-7);
    }
  }

  void checkWindows(const PairTest& test, const ReferenceTable& stored)
  {
    const Windows& laid = test.scores.windows;
    ASSERT_EQ(length(laid.windows), stored.rows());
    for (int w = 0; w < stored.rows(); ++w)
    {
      const ErrorDistribution errors = ErrorCollector(test.comparison, laid).collect(w);
      EXPECT_EQ(laid.windows[w].first + 1, stored.number(w, "first_rank"));
      EXPECT_EQ(laid.windows[w].end, stored.number(w, "last_rank"));
      EXPECT_EQ(errors.size(), stored.number(w, "size")) << w;
      EXPECT_EQ(errors.countUpTo(-epsilon / 2), stored.number(w, "n_negative")) << w;
      EXPECT_LE(scaledError(test.scores.noise[w].scale, stored.number(w, "sigma")), 1e-7) << w;
    }
  }

  void checkPeptides(const PairTest& test, const ReferenceTable& stored)
  {
    ASSERT_EQ(length(test.comparison.peptides), stored.rows());
    const EvidenceNull null(test.comparison.peptides, Variant::Published);
    Errors centre, sum, absolute_sum, evidence, bound, bounded;
    for (int j = 0; j < stored.rows(); ++j)
    {
      const PerSide<int> counts = test.comparison.peptides[j].counts;
      const PeptideScore& score = test.scores.peptides[j];
      ASSERT_EQ(counts[A], stored.number(j, "n_a"));
      ASSERT_EQ(counts[B], stored.number(j, "n_b"));
      ASSERT_EQ(test.scores.windows.window_of[j] + 1, stored.number(j, "window"));
      centre.add(scaledError(score.centre, stored.number(j, "centre")));
      sum.add(scaledError(score.sum, stored.number(j, "S")));
      absolute_sum.add(absoluteError(score.sum, stored.number(j, "S")));
      evidence.add(absoluteError(score.evidence, stored.number(j, "D")));
      bound.add(scaledError(score.bound, stored.number(j, "bound")));
      if (!isMissing(score.bound + stored.number(j, "bound")))
        bounded.add(absoluteError(score.bounded_evidence, stored.number(j, "D_outlier")));
      const double z = null.score(stored.number(j, "D"), counts);
      ASSERT_LE(absoluteError(z, std::abs(stored.number(j, "z"))), z < 2 ? 0.04 : z < 3 ? 0.15 : 0.5) << j;
    }
    EXPECT_LE(centre.largest(), 1e-7);
    EXPECT_GE(sum.shareWithin(1e-7), 0.999);
    EXPECT_LE(absolute_sum.largest(), 0.2);
    EXPECT_GE(evidence.shareWithin(1e-6), 0.85);
    EXPECT_GE(evidence.shareWithin(0.01), 0.995);
    EXPECT_LE(evidence.largest(), 0.5);
    EXPECT_GE(bound.shareWithin(1e-7), 0.997);
    EXPECT_GE(bounded.shareWithin(1e-6), 0.98);
    EXPECT_GE(bounded.shareWithin(0.01), 0.995);
  }

  int countTests(const ContrastResults& results, double fdr)
  {
    return static_cast<int>(std::ranges::count_if(results.tests, [&](const TestResult& test) { return test.adjusted_p <= fdr; }));
  }
}

TEST_P(EmpireReference, StagesMatchThePackage)
{
  const Options options{Variant::Published};
  const NormalizationPlan plan{.method = Normalization::Classic,
                               .serves = std::vector<bool>(study_.experiment.catalog.groups.size(), true)};
  PairNormalizer normalizer(study_.experiment, study_.design, plan, options);
  const PairTest test = testPair(study_.experiment, study_.design, {0, 1}, options, normalizer, log_);
  checkShifts(test, stored_("shifts"), study_.design);
  checkWindows(test, stored_("windows"));
  checkPeptides(test, stored_("peptides"));
}

TEST_P(EmpireReference, ProteinsMatchThePackage)
{
  const ContrastResults ours = analyse_(Variant::Published).contrasts.at(0);
  const ReferenceTable stored = stored_("result");
  ASSERT_EQ(countTests(ours, 1), stored.rows());
  const std::vector<int> rows = join_(stored);
  const std::vector<double> adjusted = adjustBenjaminiHochberg(stored.numbers("p"));
  Errors exact, raw_sum, absolute_raw_sum, u;
  std::map<double, int> called_by_one{{0.05, 0}, {0.01, 0}};
  for (int i = 0; i < stored.rows(); ++i)
  {
    const TestResult& test = ours.tests[rows[i]];
    const auto extra = [&](const char* column) { return ours.extra[column].numbers[rows[i]]; };
    ASSERT_EQ(test.features, stored.number(i, "n_peptides"));
    exact.add(scaledError(test.log2fc, stored.number(i, "log2FC")));
    exact.add(scaledError(extra("raw_sd"), stored.number(i, "raw_sd")));
    exact.add(scaledError(adjusted[i], stored.number(i, "p_adj")));
    raw_sum.add(scaledError(extra("raw_sum"), stored.number(i, "raw_sum")));
    absolute_raw_sum.add(absoluteError(extra("raw_sum"), stored.number(i, "raw_sum")));
    const double stored_u = stored.number(i, "score") / std::sqrt(test.features);
    u.add(absoluteError(test.statistic, stored_u));
    ASSERT_EQ(test.p, twoSidedP(test.statistic, infinite));
    ASSERT_TRUE(stored.number(i, "p") <= 1e-8 || logError(twoSidedP(stored_u, infinite), stored.number(i, "p")) <= 1e-6);
    ASSERT_TRUE(stored.number(i, "raw_p") <= 1e-8 || raw_sum.values.back() > 1e-7 ||
                logError(extra("raw_pvalue"), stored.number(i, "raw_p")) <= 1e-6);
    for (auto& [fdr, count] : called_by_one) count += (test.adjusted_p <= fdr) != (stored.number(i, "p_adj") <= fdr) ? 1 : 0;
  }
  EXPECT_LE(exact.largest(), 1e-7);
  EXPECT_GE(raw_sum.shareWithin(1e-7), 0.999);
  EXPECT_LE(absolute_raw_sum.largest(), 0.2);
  EXPECT_GE(u.shareWithin(0.01), 0.5);
  EXPECT_GE(u.shareWithin(0.15), 0.99);
  EXPECT_GE(u.shareWithin(0.3), 0.998);
  for (const auto& [fdr, count] : called_by_one) EXPECT_LE(count, 10) << fdr;
}

TEST_P(EmpireReference, CalibratedMatchesThePrototype)
{
  const Results results = analyse_(Variant::Calibrated);
  const ContrastResults& ours = results.contrasts.at(0);
  const ReferenceTable stored = stored_("calibrated");
  ASSERT_EQ(countTests(ours, 1), stored.rows());
  EXPECT_LE(scaledError(-results.diagnostics.at("shifts").table["between"].numbers.back(), GetParam().added_to_b), 1e-6);
  const std::vector<int> rows = join_(stored);
  Errors log2fc, inflation, moderated, prior_df, t;
  for (int i = 0; i < stored.rows(); ++i)
  {
    const TestResult& test = ours.tests[rows[i]];
    log2fc.add(scaledError(test.log2fc, stored.number(i, "log2FC")));
    inflation.add(scaledError(ours.extra["inflation"].numbers[rows[i]], stored.number(i, "phi")));
    moderated.add(scaledError(ours.extra["moderated_inflation"].numbers[rows[i]], stored.number(i, "phi_post")));
    prior_df.add(scaledError(test.df - stored.number(i, "df"), GetParam().prior_df));
    t.add(scaledError(test.statistic, stored.number(i, "t")));
  }
  EXPECT_LE(log2fc.largest(), 1e-6);
  EXPECT_LE(inflation.largest(), 1e-6);
  EXPECT_LE(moderated.largest(), 1e-6);
  EXPECT_LE(prior_df.largest(), 1e-6);
  EXPECT_LE(t.largest(), 0.03);
  EXPECT_NEAR(countTests(ours, 0.05), GetParam().calls, 2);
  EXPECT_NEAR(countTests(ours, 0.01), GetParam().strict_calls, 2);
}

INSTANTIATE_TEST_SUITE_P(Cases, EmpireReference,
                         testing::Values(Case{"ups-r25", -0.00509815178, 24.35191, 58, 49},
                                         Case{"oconnell-c1c2", -0.472018985, 13.01118, 411, 329},
                                         Case{"oconnell-c2c3", -0.295479111, 35.12987, 249, 201}),
                         [](const auto& tested) { return headerKey(tested.param.name); });
