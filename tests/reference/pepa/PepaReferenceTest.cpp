// The published tests against pepa.test of DAPAR 1.27.4, and the joint test against a second implementation of it.

#include <support/PeptideStudies.h>
#include <support/Reference.h>

#include <diffquant/base/Text.h>
#include <diffquant/methods/pepa/Joint.h>
#include <diffquant/methods/pepa/Pepa.h>
#include <diffquant/stats/Descriptive.h>

using namespace DiffQuant;
using namespace DiffQuant::Pepa;
using namespace DiffQuant::Testing;

namespace
{
  struct Case
  {
    const char* name;
    const char* input;
    Normalization normalization;
    int first = 0; ///< Rows to take; 0 for all.
    Components components = Components::Local;
  };

  ReferenceTable storedProteins(const Case& tested)
  {
    return ReferenceTable(sharedPath(fmt::format("reference/pepa/{}/proteins.tsv.gz", tested.name)));
  }

  std::string caseName(const testing::TestParamInfo<Case>& tested)
  {
    return headerKey(tested.param.name);
  }

  Study firstComplete(const Study& study, int count)
  {
    const Matrix& values = study.experiment.runs[0].values;
    std::vector<int> rows = indices(values.rows());
    std::erase_if(rows, [&](int row) { return countPresent(values.row(row)) < values.columns(); });
    rows.resize(count);
    return selectRows(study, rows);
  }

  class PublishedReference : public testing::TestWithParam<Case>
  {
  };

  class JointReference : public testing::TestWithParam<Case>
  {
  };
}

TEST_P(PublishedReference, MatchesThePackage)
{
  SKIP_WITHOUT_SHARED();
  const Case& tested = GetParam();
  const bool global = tested.components == Components::Global;
  Study study = sharedPeptides(tested.input);
  if (tested.first > 0) study = firstComplete(study, tested.first);
  RunLog log;
  const Options options{global ? Variant::Ml : Variant::MapReweighted, tested.components, true, false, {{tested.normalization}}};
  const Results results = analyse(study.experiment, study.design, {pairOf(study.design, 1, 0)}, options, log);
  const ContrastResults& ours = results.contrasts.at(0);
  std::vector<int> rows = indices(length(ours.tests));
  std::erase_if(rows, [&](int row) { return ours.tests[row].features == 0; });

  const ReferenceTable stored = storedProteins(tested);
  ASSERT_EQ(length(rows), stored.rows());
  for (int i = 0; i < stored.rows(); ++i)
  {
    SCOPED_TRACE(stored.text(i, "protein"));
    const auto extra = [&](const char* column) { return ours.extra[column].numbers[rows[i]]; };
    const auto expected = [&](const char* column) { return stored.number(i, column); };
    ASSERT_EQ(results.proteins[rows[i]].name, stored.text(i, "protein"));
    ASSERT_EQ(ours.tests[rows[i]].features, expected("peptides"));
    for (const char* column : {"mse_h0", "mse_h1"}) ASSERT_LE(relativeError(extra(column), expected(column)), 1e-8) << column;
    ASSERT_NEAR(extra("ml_statistic"), expected("ml_stat"), (global ? 1e-5 : 1e-6) * (1 + expected("ml_stat")));
    ASSERT_LE(relativeError(extra("ml_pvalue"), expected("ml_p")), global && expected("ml_p") > 0.9 ? 1e-2 : 1e-4);
    ASSERT_EQ(ours.tests[rows[i]].p, extra(global ? "ml_pvalue" : "map_rw_pvalue"));
    if (global) continue;
    for (const char* column : {"component", "component_peptides"}) ASSERT_EQ(extra(column), expected(column)) << column;
    ASSERT_LE(relativeError(results.diagnostics.at("priors").table["fudge_factor"].numbers[0], expected("fudge_s")), 1e-8);
    ASSERT_LE(relativeError(results.diagnostics.at("priors").table["weight"].numbers[0], expected("weight")), 1e-8);
    ASSERT_NEAR(extra("map_statistic"), expected("map_stat"), 1e-6 * (1 + expected("map_stat")));
    ASSERT_LE(relativeError(extra("map_rw_pvalue"), expected("map_p")), 1e-4);
  }
}

INSTANTIATE_TEST_SUITE_P(
    Cases, PublishedReference,
    testing::Values(Case{"sim-00", "pepa-sim-00", Normalization::None}, Case{"sim-05", "pepa-sim-05", Normalization::None},
                    Case{"sim-20", "pepa-sim-20", Normalization::None}, Case{"sim-50", "pepa-sim-50", Normalization::None},
                    Case{"sim-20-global", "pepa-sim-20", Normalization::None, 0, Components::Global},
                    Case{"sim-20-small", "pepa-sim-20", Normalization::None, 600}, Case{"ups-r25", "ups-r25", Normalization::Median},
                    Case{"ups-r25-small", "ups-r25", Normalization::Median, 600},
                    Case{"ups-r25-shared200", "ups-r25-shared200", Normalization::Median},
                    Case{"ups-r25-shared200-global", "ups-r25-shared200", Normalization::Median, 0, Components::Global}),
    caseName);

TEST_P(JointReference, MatchesTheSecondImplementation)
{
  SKIP_WITHOUT_SHARED();
  const Case& tested = GetParam();
  const Study study = selectRows(sharedPeptides(tested.input, tested.input == std::string("covid-plasma")), indices(tested.first));
  const Catalog& catalog = study.experiment.catalog;
  RunLog log;
  Peptides peptides = selectPeptides(study.experiment, study.design, false, log);
  peptides.offsets = {analyse(study.experiment, study.design, {}, {.common = {{tested.normalization}}}, log).offsets};
  const std::vector<int> used = peptides.counts();
  const Graph proteins = linkProteins(catalog);
  const Graph units = mergeUnreachable(mergeIdentical(proteins, used), used);
  const JointTests joint =
      testJointly(peptides, units, peptides.model(pairOf(study.design, 1, 0)), std::vector<bool>(units.size(), true), log).front();

  // The reference lists and numbers only what has a retained peptide.
  std::map<std::string_view, std::pair<int, int>> unit_and_number;
  for (int j = 0, number = 0; j < units.size(); ++j)
  {
    if (joint.units[j].unique_peptides + joint.units[j].shared_peptides == 0) continue;
    ++number;
    for (const int member : units.members[j]) unit_and_number[catalog.accessions[member]] = {j, number};
  }
  std::map<std::string_view, int> retained;
  for (int p = 0; p < proteins.size(); ++p)
    for (const int g : proteins.groups[p]) retained[catalog.accessions[proteins.members[p].front()]] += used[g];

  const ReferenceTable stored = storedProteins(tested);
  ASSERT_EQ(length(unit_and_number), stored.rows());
  for (int i = 0; i < stored.rows(); ++i)
  {
    SCOPED_TRACE(stored.text(i, "protein"));
    const auto [j, number] = unit_and_number.at(stored.text(i, "protein"));
    const UnitEstimate& unit = joint.units[j];
    const TestResult& test = joint.tests[j];
    ASSERT_EQ(retained.at(stored.text(i, "protein")), stored.number(i, "peptides"));
    ASSERT_EQ(number, stored.number(i, "unit"));
    ASSERT_EQ(unit.unique_peptides, stored.number(i, "unique_peptides"));
    ASSERT_LE(relativeError(test.p, stored.number(i, "p")), 1e-6);
    if (isMissing(test.p)) continue;
    const std::map<std::string, double> values{{"change", test.log2fc},
                                               {"se", test.se},
                                               {"df", test.df},
                                               {"Vt", unit.technical_variance},
                                               {"Vb", unit.scatter.biological_variance},
                                               {"Vm", unit.mixing_variance},
                                               {"SS", unit.scatter.squares},
                                               {"u", unit.noise},
                                               {"Et", unit.technical_squares},
                                               {"Eb", unit.scatter.biological_squares},
                                               {"nu", unit.df},
                                               {"H", unit.disagreement},
                                               {"h", std::max(0, unit.unique_peptides - 1)},
                                               {"rho", joint.prior.biological},
                                               {"d0", joint.prior.scale.df},
                                               {"s0", joint.prior.scale.value}};
    for (const auto& [column, value] : values)
      ASSERT_NEAR(value, stored.number(i, column), 1e-8 * std::abs(stored.number(i, column)) + 1e-10) << column;
  }
}

INSTANTIATE_TEST_SUITE_P(Cases, JointReference,
                         testing::Values(Case{"joint-sim-20-small", "pepa-sim-20", Normalization::None, 600},
                                         Case{"joint-covid-small", "covid-plasma", Normalization::Median, 1000}),
                         caseName);
