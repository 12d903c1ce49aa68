#include <diffquant/design/Contrasts.h>
#include <diffquant/methods/pepa/ContrastRows.h>
#include <diffquant/methods/pepa/Diagnostics.h>
#include <diffquant/methods/pepa/Pepa.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant::Pepa
{
  /// By slope; one of the two, as the method is.
  struct SlopeTests
  {
    std::vector<JointTests> joint;
    std::vector<RatioTests> ratios;
  };

  namespace
  {
    /// The slopes share each peptide's fit. They involve the same samples, so the same rows are eligible for all.
    const SlopeTests& testSlopes(const TestInputs& inputs, const Contrast& slope, const RunLog& log)
    {
      const Peptides& peptides = inputs.peptides;
      if (peptides.slope_tests) return *peptides.slope_tests;
      const SampleModel model = peptides.model(slope);
      const std::vector<bool> eligible = inputs.eligibility.passing(slope);
      const auto tests = std::make_shared<SlopeTests>();
      if (inputs.options.method == Variant::Joint) tests->joint = testJointly(peptides, inputs.graph, model, eligible, log);
      else tests->ratios = testRatiosOfSlopes(peptides, inputs.graph, model, eligible, inputs.options.components, log);
      peptides.slope_tests = tests;
      return *tests;
    }

    /// The peptides that say something about one row's change.
    struct Evidence
    {
      int unique = 0;
      int shared = 0;
    };

    /// Adds the rows with the two columns that every test has. A row without evidence is not put to `test`.
    ContrastResults& addRows(const TestInputs& inputs, const Contrast& contrast, std::span<const Evidence> evidence,
                             const ResultsBuilder::RowTest& test, ResultsBuilder& builder)
    {
      const Issue without_evidence = inputs.options.complete_only ? Issue::TooFewValues : Issue::NotEstimable;
      ContrastResults& results = builder.addContrast(
          contrast, [&](int j) { return evidence[j].unique + evidence[j].shared > 0 ? test(j) : TestResult{.issue = without_evidence}; });
      for (int j = 0; j < length(evidence); ++j)
      {
        results.tests[j].features = evidence[j].unique + evidence[j].shared;
        if (contrast.isJoint() && inputs.eligibility.conditionsMeasured(j) == 1) results.tests[j].issue = Issue::OneConditionMissing;
      }
      results.extra.addEach("unique_peptides", length(evidence), [&](int j) { return evidence[j].unique; });
      results.extra.addEach("shared_peptides", length(evidence), [&](int j) { return evidence[j].shared; });
      return results;
    }

    TestResult ratioRow(const RatioTests& ratios, int protein, Variant method)
    {
      const RatioTest& ratio = ratios.proteins[protein];
      if (!ratio.tested)
        return {.log2fc = ratio.change, .issue = ratio.residual_df > 0 ? Issue::FitFailed : Issue::SingleMeasurePerCondition};
      TestResult row;
      row.setTTest(ratio.change, ratio.se, ratio.residual_df); // for the interval; the test is the likelihood ratio's
      row.statistic = ratios.statistic(protein, method);
      row.p = ratios.pValue(protein, method);
      if (ratio.shared_peptides == ratio.peptides) row.addFlag(Flag::NoUniquePeptide);
      return row;
    }

    void addRatioTests(const TestInputs& inputs, const Contrast& contrast, ResultsBuilder& builder, RunLog& log)
    {
      const RatioTests ratios = contrast.isSlope() ? testSlopes(inputs, contrast, log).ratios[contrast.slope]
                                                   : testRatios(inputs.peptides, inputs.graph, contrast,
                                                                inputs.eligibility.passing(contrast), inputs.options.components, log);
      std::vector<Evidence> evidence;
      evidence.reserve(ratios.proteins.size());
      for (const RatioTest& ratio : ratios.proteins) evidence.push_back({ratio.peptides - ratio.shared_peptides, ratio.shared_peptides});
      const auto row = [&](int j) { return ratioRow(ratios, j, inputs.options.method); };
      addRows(inputs, contrast, evidence, row, builder).extra.addColumns(tabulateRatios(ratios));
      if (!isMissing(ratios.fudge))
        log.info("{}: the variances are regularised with the paper's fudge factor {:.4g} and weight {:.4g}.", contrast.label, ratios.fudge,
                 ratios.weight);
      builder.addDiagnostic(priors_table, tabulatePrior(ratios, contrast.label), Diagnostic::Use::FileOnly);
    }

    TestResult jointRow(const JointTests& joint, int j)
    {
      const UnitEstimate& unit = joint.units[j];
      TestResult row = joint.tests[j];
      if (!isMissing(row.p))
      {
        if (unit.unique_peptides == 0) row.addFlag(Flag::NoUniquePeptide);
        if (unit.df == 0) row.addFlag(Flag::PriorVarianceOnly);
      }
      else if (joint.trend.empty()) row.issue = Issue::SingleMeasurePerCondition;
      else row.issue = isMissing(unit.change) ? Issue::SharedOnly : Issue::TooFewValues;
      return row;
    }

    JointTests testUnits(const TestInputs& inputs, const Contrast& contrast, const RunLog& log)
    {
      if (contrast.isSlope()) return testSlopes(inputs, contrast, log).joint[contrast.slope];
      return testJointly(inputs.peptides, inputs.graph, inputs.peptides.model(contrast), inputs.eligibility.passing(contrast), log).front();
    }

    void addJointTests(const TestInputs& inputs, const Contrast& contrast, ResultsBuilder& builder, RunLog& log)
    {
      const JointTests joint = testUnits(inputs, contrast, log);
      if (isMissing(joint.prior.biological))
        log.warn("'{}' is not tested: the joint test needs 3 proteins with replicate values to learn the variance from.", contrast.label);
      std::vector<Evidence> evidence;
      evidence.reserve(joint.units.size());
      for (const UnitEstimate& unit : joint.units) evidence.push_back({unit.unique_peptides, unit.shared_peptides});
      const auto row = [&](int j) { return jointRow(joint, j); };
      addRows(inputs, contrast, evidence, row, builder).extra.add("interval_SE", joint.interval_se);
      builder.addDiagnostic(priors_table, tabulatePrior(joint.prior, contrast.label), Diagnostic::Use::FileOnly);
      builder.addDiagnostic(noise_table, tabulateNoise(joint.trend, contrast.label));
    }

    /// All pairs of conditions. Where there are many, only those with the largest condition: if any two differ, one differs from that.
    std::vector<ConditionPair> pairsToCombine(const Design& design)
    {
      constexpr int most_for_all_pairs = 20;
      const std::vector<int> conditions = indices(length(design.conditions));
      const int hub = std::ranges::min(
          conditions, {}, [&](int c) { return std::pair(-length(design.samplesOf(c)), std::string_view(design.conditions[c])); });
      std::vector<ConditionPair> pairs;
      for (const int a : conditions)
        for (int b = a + 1; b < length(conditions); ++b)
          if (length(conditions) <= most_for_all_pairs || a == hub || b == hub) pairs.push_back({.numerator = b, .denominator = a});
      return pairs;
    }

    /// For each unit, its p-values in those pairs.
    std::vector<std::vector<double>> testPairs(const TestInputs& inputs, std::span<const ContrastResults> done, const RunLog& log)
    {
      const std::vector<std::string>& conditions = inputs.peptides.design.conditions;
      std::vector<std::vector<double>> p(inputs.graph.size());
      for (const ConditionPair wanted : pairsToCombine(inputs.peptides.design))
      {
        const Contrast pair = contrastOfPair(wanted, conditions);
        const auto known = std::ranges::find_if(done, [&](const ContrastResults& each) { return each.contrast.weights == pair.weights; });
        const std::vector<TestResult> tests = known != done.end() ? known->tests : testUnits(inputs, pair, log).tests;
        for (int j = 0; j < length(tests); ++j)
          if (!isMissing(tests[j].p)) p[j].push_back(tests[j].p);
      }
      return p;
    }

    /// The joint test has one degree of freedom, so any difference is tested by combining pairs (Simes 1986, Biometrika 73:751).
    /// Simes' p-value is the least of those adjusted by Benjamini and Hochberg.
    void addCombinedPairs(const TestInputs& inputs, const Contrast& overall, ResultsBuilder& builder, const RunLog& log)
    {
      const std::vector<std::vector<double>> p = testPairs(inputs, builder.contrasts(), log);
      std::vector<Evidence> evidence(p.size());
      for (int j = 0; j < length(evidence); ++j)
        for (const int g : inputs.graph.groups[j])
        {
          if (inputs.graph.nodes[g].size() == 1) evidence[j].unique += length(inputs.peptides.features[g]);
          else evidence[j].shared += length(inputs.peptides.features[g]);
        }
      const auto row = [&](int j) -> TestResult {
        if (p[j].empty()) return {.issue = evidence[j].unique > 0 ? Issue::NotEstimable : Issue::SharedOnly};
        return {.p = std::ranges::min(adjustBenjaminiHochberg(p[j]))};
      };
      addRows(inputs, overall, evidence, row, builder).extra.add("interval_SE", std::vector<double>(p.size(), missing));
    }
  }

  void addContrast(const TestInputs& inputs, const Contrast& contrast, ResultsBuilder& builder, RunLog& log)
  {
    if (inputs.options.method != Variant::Joint) addRatioTests(inputs, contrast, builder, log);
    else if (contrast.isJoint()) addCombinedPairs(inputs, contrast, builder, log);
    else addJointTests(inputs, contrast, builder, log);
  }
}
