#include <diffquant/base/Error.h>
#include <diffquant/methods/pepa/Diagnostics.h>
#include <diffquant/methods/pepa/Joint.h>
#include <diffquant/methods/pepa/LikelihoodRatio.h>
#include <diffquant/methods/pepa/Pepa.h>
#include <diffquant/methods/pepa/Rows.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace DiffQuant::Pepa
{
  namespace
  {
    struct Naming
    {
      const char* method;
      const char* column;
      const char* wording;
    };

    /// In the order of Variant.
    constexpr std::array<Naming, 4> namings{{{"PEPA-joint", "joint", ""},
                                             {"PEPA-MAP-RW", "map_rw", "reweighted maximum a posteriori"},
                                             {"PEPA-MAP", "map", "maximum a posteriori"},
                                             {"PEPA-ML", "ml", "maximum likelihood"}}};

    const Naming& naming(Variant method)
    {
      return namings.at(static_cast<std::size_t>(method));
    }

    /// What the tests of every contrast start from.
    struct Setting
    {
      const Peptides& peptides;
      const Graph& graph; ///< Its nodes are the rows.
      const Rows& rows;
      const Options& options;
      RunLog& log;
    };

    void addPrior(Results& results, const std::string& contrast, std::initializer_list<std::pair<const char*, double>> values)
    {
      Table row;
      row.add("contrast", std::vector<std::string>{contrast});
      for (const auto& [name, value] : values) row.add(name, std::vector<double>{value});
      results.diagnostics["priors"].append(row);
    }

    Table ratioColumns(const RatioTests& ratios)
    {
      const std::vector<RatioTest>& own = ratios.proteins;
      const int count = length(own);
      Table extra;
      extra.addEach("unique_peptides", count, [&](int j) { return own[j].peptides - own[j].shared_peptides; });
      extra.addEach("shared_peptides", count, [&](int j) { return own[j].shared_peptides; });
      extra.addEach("component", count, [&](int j) { return own[j].component < 0 ? missing : own[j].component + 1; });
      extra.addEach("component_peptides", count, [&](int j) { return own[j].component < 0 ? missing : own[j].component_peptides; });
      extra.addEach("mse_h0", count, [&](int j) { return own[j].tested ? own[j].squares.null : missing; });
      extra.addEach("mse_h1", count, [&](int j) { return own[j].tested ? own[j].squares.changed : missing; });
      extra.addEach("test_df", count, [&](int j) { return own[j].tested ? own[j].rank : missing; });
      for (const Variant method : {Variant::Ml, Variant::Map, Variant::MapReweighted})
      {
        const std::string name = naming(method).column;
        extra.addEach(name + "_statistic", count, [&](int j) { return ratios.statistic(j, method); });
        extra.addEach(name + "_pvalue", count, [&](int j) { return chiSquaredUpperTail(ratios.statistic(j, method), own[j].rank); });
        extra.add(name + "_adj_pvalue", adjustBenjaminiHochberg(extra.columns.back().numbers));
      }
      return extra;
    }

    void addRatioTests(const Setting& setting, const Contrast& contrast, Results& results)
    {
      const Variant method = setting.options.method;
      const RatioTests ratios = testRatios(setting.peptides, setting.graph, contrast.weights, setting.rows.eligible(contrast.weights),
                                           setting.options.components, setting.log);
      ContrastResults tested{contrast, std::vector<TestResult>(ratios.proteins.size()), ratioColumns(ratios)};
      const std::vector<double>& p = tested.extra[fmt::format("{}_pvalue", naming(method).column)].numbers;
      parallelFor(length(tested.tests), [&](int j) {
        const RatioTest& ratio = ratios.proteins[j];
        TestResult& test = tested.tests[j];
        test.features = ratio.peptides;
        test.log2fc = ratio.change;
        if (!ratio.tested)
        {
          test.issue = ratio.residual_df > 0 ? Issue::FitFailed : Issue::SingleMeasurePerCondition;
          return;
        }
        test.setTTest(ratio.change, ratio.se, ratio.residual_df);
        test.statistic = ratios.statistic(j, method);
        test.p = p[j];
        if (ratio.shared_peptides == ratio.peptides) test.addFlag("noUniquePeptide");
      });
      if (!isMissing(ratios.fudge))
        setting.log.info("{}: fudge factor {:.4g}, weight {:.4g}.", contrast.label, ratios.fudge, ratios.weight);
      addPrior(results, contrast.label, {{"fudge_factor", ratios.fudge}, {"weight", ratios.weight}});
      results.contrasts.push_back(std::move(tested));
    }

    ContrastResults reportUnits(const Contrast& contrast, JointTests joint)
    {
      const std::vector<UnitEstimate>& units = joint.units;
      ContrastResults results{contrast, std::move(joint.tests)};
      for (int j = 0; j < length(units); ++j)
      {
        TestResult& test = results.tests[j];
        test.features = units[j].unique_peptides + units[j].shared_peptides;
        if (!isMissing(test.p))
        {
          if (units[j].unique_peptides == 0) test.addFlag("noUniquePeptide");
          if (units[j].df == 0) test.addFlag("priorVarianceOnly");
        }
        else if (joint.trend.empty()) test.issue = Issue::SingleMeasurePerCondition;
        else test.issue = isMissing(units[j].change) ? Issue::SharedOnly : Issue::TooFewValues;
      }
      results.extra.addEach("unique_peptides", length(units), [&](int j) { return units[j].unique_peptides; });
      results.extra.addEach("shared_peptides", length(units), [&](int j) { return units[j].shared_peptides; });
      results.extra.add("interval_SE", std::move(joint.interval_se));
      return results;
    }

    JointTests testUnits(const Setting& setting, std::span<const double> weights)
    {
      return testJointly(setting.peptides, setting.graph, weights, setting.rows.eligible(weights), setting.log);
    }

    void addJointTests(const Setting& setting, const Contrast& contrast, Results& results)
    {
      JointTests joint = testUnits(setting, contrast.weights);
      const JointPrior& prior = joint.prior;
      if (isMissing(prior.biological))
        setting.log.warn("'{}' is not tested: the joint test needs 3 proteins with replicate values to learn the variance from.",
                         contrast.label);
      addPrior(results, contrast.label, {{"biological_variance", prior.biological}, {"scale", prior.scale.value}, {"df", prior.scale.df}});
      Table trend;
      trend.add("contrast", std::vector<std::string>(joint.trend.size(), contrast.label));
      trend.addEach("log2_intensity", length(joint.trend), [&](int i) { return joint.trend[i].mean; });
      trend.addEach("sd", length(joint.trend), [&](int i) { return std::exp(joint.trend[i].log_variance / 2); });
      results.diagnostics["noise_trend"].append(trend);
      results.contrasts.push_back(reportUnits(contrast, std::move(joint)));
    }

    /// The joint test has one degree of freedom, so any difference is tested by combining all pairs (Simes 1986, Biometrika 73:751).
    void addCombinedPairs(const Setting& setting, const Contrast& overall, Results& results)
    {
      const int conditions = length(results.design.conditions);
      const int count = setting.graph.size();
      std::vector<std::vector<double>> p(count);
      for (int a = 0; a < conditions; ++a)
        for (int b = a + 1; b < conditions; ++b)
        {
          std::vector<double> weights(conditions, 0);
          weights[a] = -1;
          weights[b] = 1;
          const auto known =
              std::ranges::find(results.contrasts, weights, [](const ContrastResults& done) { return done.contrast.weights; });
          const std::vector<TestResult> tests = known != results.contrasts.end() ? known->tests : testUnits(setting, weights).tests;
          for (int j = 0; j < count; ++j)
            if (!isMissing(tests[j].p)) p[j].push_back(tests[j].p);
        }

      JointTests joint{std::vector<UnitEstimate>(count), {{}}, {}, std::vector<TestResult>(count), std::vector<double>(count, missing)};
      const std::vector<bool> eligible = setting.rows.eligible({});
      for (int j = 0; j < count; ++j)
      {
        for (const int g : setting.graph.groups[j])
          (setting.graph.nodes[g].size() == 1 ? joint.units[j].unique_peptides : joint.units[j].shared_peptides) +=
              length(setting.peptides.features[g]);
        if (eligible[j] && !p[j].empty()) joint.tests[j].p = std::ranges::min(adjustBenjaminiHochberg(p[j]));
      }
      ContrastResults combined = reportUnits(overall, std::move(joint));
      for (int j = 0; j < count; ++j)
      {
        combined.tests[j].flags.clear();
        if (combined.tests[j].issue != Issue::None && combined.extra["unique_peptides"].numbers[j] > 0)
          combined.tests[j].issue = Issue::NotEstimable;
      }
      results.contrasts.push_back(std::move(combined));
    }

    void announce(const Results& results, const Options& options, RunLog& log)
    {
      const Table& components = results.diagnostics.at("components");
      const auto total = [&](const char* column) {
        return std::reduce(components[column].numbers.begin(), components[column].numbers.end());
      };
      log.info("Model: {}. {} features, of which {} are shared, link {} proteins into {} units and {} components.",
               results.design.formula(), total("peptides"), total("shared_peptides"), total("proteins"), total("units"), components.rows());
      if (total("shared_peptides") == 0 && total("peptides") > 0)
        log.warn(
            "No peptide is shared between proteins that can be told apart. The tests hold, but if an earlier step removed shared peptides "
            "or gave each to one protein, export them with all their proteins to gain from this tool.");
      if (options.method != Variant::Joint)
        log.warn("The published tests take a protein's peptides as independent. Among biological replicates they are not, and the tests "
                 "report far more false changes than the FDR says. Use -method joint unless the replicates are technical.");
    }

    std::string describe(const Design& design, const Options& options)
    {
      std::string text;
      if (options.normalization.method != Normalization::None)
        text += fmt::format("Samples were normalised by the {} of the log2 deviations of {} from their means. ",
                            options.normalization.method == Normalization::Median ? "median" : "mode",
                            options.normalization.constant_proteins.empty() ? "peptides" : "the constant proteins' peptides");
      text += fmt::format("Each {}peptide, unique or shared, was fitted with the model {}. ", options.complete_only ? "complete " : "",
                          design.formula());
      if (options.method == Variant::Joint)
        text +=
            "In a joint variant of PEPA (Jacob et al. 2019), shared peptides were taken to follow a weighted average of their proteins. "
            "Proteins that the peptides could not tell apart were tested together, by a moderated t-test on their variation among "
            "samples. ";
      else
        text += fmt::format("Proteins were tested with the {} likelihood ratio of PEPA (Jacob et al. 2019), with one variance for {}. ",
                            naming(options.method).wording,
                            options.components == Components::Global ? "all peptides" : "each set of proteins linked by shared peptides");
      if (options.overall && options.method == Variant::Joint)
        text += "Any difference among the conditions was tested by Simes' combination of all pairs. ";
      return text + "P-values were adjusted by the method of Benjamini and Hochberg within each contrast.";
    }
  }

  Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options, RunLog& log)
  {
    requirePeptideLevel(experiment, "PeptideSharedLRT");
    if (options.components == Components::Global && options.method != Variant::Ml)
      throw Error(Fault::BadOption, "-components global gives all proteins one variance, which only -method ml can use. Add -method ml.");
    if (options.normalization.method == Normalization::Auto) log.info("-normalization auto: mode.");

    const Peptides peptides = selectPeptides(experiment, design, options, log);
    const std::vector<int> used = peptides.counts();
    const Graph proteins = linkProteins(experiment.catalog);
    const Graph units = mergeUnreachable(mergeIdentical(proteins, used), used);
    const bool joint = options.method == Variant::Joint;
    const Rows rows(peptides, joint ? units : proteins, options);
    const Setting setting{peptides, joint ? units : proteins, rows, options, log};

    Results results{naming(options.method).method, describe(design, options)};
    rows.describe(results, log);
    results.diagnostics["components"] = tabulateComponents(experiment.catalog, units, used);
    results.diagnostics["shared_peptides"] = tabulateSharing(experiment.catalog, units, used);
    announce(results, options, log);
    for (const Contrast& contrast : contrasts) (joint ? addJointTests : addRatioTests)(setting, contrast, results);
    if (options.overall) (joint ? addCombinedPairs : addRatioTests)(setting, {overall_label, {}}, results);
    for (ContrastResults& contrast : results.contrasts) rows.complete(contrast);
    return results;
  }
}
