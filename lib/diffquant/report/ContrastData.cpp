#include <diffquant/report/ContrastData.h>
#include <diffquant/review/Profiles.h>
#include <diffquant/stats/Distributions.h>

#include <algorithm>
#include <set>

namespace DiffQuant::Report
{
  namespace
  {
    constexpr int heat_map_proteins = 40;
    constexpr int most_clusters = 12;
    constexpr int digits_for_thresholds = 6; ///< So that the counts at the reader's thresholds are those of the CSV.

    /// Decided before rounding: 1 up, -1 down, 2 without a direction, 0 not significant.
    int callOf(double adjusted_p, double change, double fdr)
    {
      if (!(adjusted_p < fdr)) return 0;
      if (isMissing(change)) return 2;
      return change > 0 ? 1 : -1;
    }

    const char* kindOf(const Contrast& contrast)
    {
      if (contrast.isJoint()) return contrast.isOverall() ? "overall" : "interaction";
      if (contrast.isSlope()) return "slope";
      return contrast.hasTwoSides() ? "difference" : "ratio";
    }

    /// Whether it is one side's mean less the other's, and not such as a difference of differences.
    bool comparesMeans(const Contrast& contrast)
    {
      double size = 0;
      for (const double weight : contrast.sides()) size += std::abs(weight);
      const int sides = contrast.hasTwoSides() || contrast.slopeTerms().size() > 1 ? 2 : 1;
      return size == 0 || std::abs(size - sides) < 1e-9;
    }

    /// A slope is per unit of its column, and so may be of any size.
    Json roundChange(double log2fc, const Contrast& contrast, int digits = 3)
    {
      return contrast.isSlope() ? significant(log2fc, digits + 1) : fixed(log2fc, digits);
    }

    /// `Changes`: of the "site" itself or of its "protein", from the columns that the adjustment has added.
    Json describePart(const ContrastResults& contrast, const std::string& part)
    {
      const auto column = [&](const std::string& name) { return std::span(contrast.appended[name + '.' + part].numbers); };
      const std::span<const double> changes = column("log2FC");
      const std::span<const double> errors = column("SE");
      const std::span<const double> df = column("DF");
      const auto limits = [&](int side) {
        return each(indices(length(changes)),
                    [&](int i) { return roundChange(changes[i] + side * errors[i] * twoSidedQuantile(0.05, df[i]), contrast.contrast); });
      };
      return {{"log2fc", each(changes, [&](double change) { return roundChange(change, contrast.contrast); })},
              {"low", limits(-1)},
              {"high", limits(1)}};
    }

    Json describeSetTests(const Results& results, int number, double fdr)
    {
      if (results.sets.sets.empty()) return {};
      const std::vector<SetTest>& tests = results.sets.tests[number];
      const Contrast& contrast = results.contrasts[number].contrast;
      const auto call = [&](const SetTest& test) { return callOf(test.adjusted_p, contrast.isJoint() ? missing : test.statistic, fdr); };
      return {{"order", results.sets.orderBySignificance(number)},
              {"log2fc", each(tests, [&](const SetTest& test) { return roundChange(test.log2fc, contrast); })},
              {"statistic", each(tests, [](const SetTest& test) { return significant(test.statistic); })},
              {"p", each(tests, [](const SetTest& test) { return significant(test.p); })},
              {"adjusted", each(tests, [](const SetTest& test) { return significant(test.adjusted_p, digits_for_thresholds); })},
              {"call", each(tests, call)}};
    }

    /// Of the flags that occur.
    Json explainFlags(const ContrastResults& contrast, const Design& design)
    {
      std::set<Flag> flags;
      for (const TestResult& test : contrast.tests) flags.insert(test.flags.begin(), test.flags.end());
      Json meanings = Json::object();
      for (const Flag flag : flags) meanings[flagName(flag)] = flagMeaning(flag, contrast.contrast, design.conditions);
      return meanings;
    }

    std::vector<int> countPValues(std::span<const TestResult> tests)
    {
      std::vector<int> histogram(20);
      for (const TestResult& test : tests)
        if (!isMissing(test.p)) ++histogram[std::clamp(static_cast<int>(20 * test.p), 0, 19)];
      return histogram;
    }

    Json describeTree(const ClusteredProfiles& profiles)
    {
      const std::span<const double> means = profiles.means.values();
      return {{"significant", profiles.significant},
              {"proteins", profiles.proteins},
              {"cuts", std::vector(profiles.cuts.begin(), profiles.cuts.begin() + std::min(length(profiles.cuts), most_clusters - 1))},
              {"scores", fixedRows(profiles.scores, 2)},
              {"undetected", indicesWhere(length(means), [&](int cell) { return isMissing(means[cell]); })}};
    }

    Json describeHeatMap(const HeatMap& map)
    {
      return {{"proteins", map.proteins}, {"samples", map.samples}, {"values", fixedRows(map.values, 2)}};
    }
  }

  bool isOneSided(const Contrast& contrast, const TestResult& test)
  {
    return test.lacksOneSide(contrast) || (contrast.hasTwoSides() && test.absenceDirection() != 0);
  }

  Json summariseContrast(const Design& design, const ContrastResults& contrast, double fdr)
  {
    const Contrast& question = contrast.contrast;
    const auto count = [&](const auto& holds) { return std::ranges::count_if(contrast.tests, holds); };
    const auto count_calls = [&](int call) {
      return count([=](const TestResult& test) { return callOf(test.adjusted_p, test.log2fc, fdr) == call; });
    };
    return {{"label", question.label},
            {"kind", kindOf(question)},
            {"numerator", pick(design.conditions, question.side(1))},
            {"denominator", pick(design.conditions, question.side(-1))},
            {"ofMeans", comparesMeans(question)},
            {"column", question.isSlope() ? design.covariates[question.slope].column() : ""},
            {"span", spanOf(question, design)},
            {"tested", count([](const TestResult& test) { return !isMissing(test.p); })},
            {"changed", length(contrast.tests) - count_calls(0)},
            {"up", count_calls(1)},
            {"down", count_calls(-1)},
            {"oneSided", count([&](const TestResult& test) { return isOneSided(question, test); })}};
  }

  Json describeTests(const Results& results, int number, const SampleSpace& space, const NormalizationEffect& normalization, double fdr)
  {
    const ContrastResults& contrast = results.contrasts[number];
    const std::vector<TestResult>& tests = contrast.tests;
    const auto changes = [&](double TestResult::*member, int digits = 3) {
      return each(tests, [&](const TestResult& test) { return roundChange(test.*member, contrast.contrast, digits); });
    };
    return {{"order", orderBySignificance(results, contrast)},
            {"log2fc", changes(&TestResult::log2fc, digits_for_thresholds)},
            {"low", changes(&TestResult::ci_low)},
            {"high", changes(&TestResult::ci_high)},
            {"p", each(tests, [](const TestResult& test) { return significant(test.p); })},
            {"adjusted", each(tests, [](const TestResult& test) { return significant(test.adjusted_p, digits_for_thresholds); })},
            {"call", each(tests, [=](const TestResult& test) { return callOf(test.adjusted_p, test.log2fc, fdr); })},
            {"features", each(tests, &TestResult::features)},
            {"numerator", each(tests, &TestResult::n_numerator)},
            {"denominator", each(tests, &TestResult::n_denominator)},
            {"issue", each(tests, [](const TestResult& test) { return static_cast<int>(test.issue); })},
            {"flags", each(tests, [](const TestResult& test) { return flagNames(test.flags); })},
            {"meanings", explainFlags(contrast, results.design)},
            {"oneSided", indicesWhere(length(tests), [&](int p) { return isOneSided(contrast.contrast, tests[p]); })},
            {"small", findSmallCalls(results, contrast, fdr)},
            {"shift", roundChange(normalization.added, contrast.contrast)},
            {"shifted", normalization.dependent_calls ? Json(*normalization.dependent_calls) : Json()},
            {"own", results.proteome ? describePart(contrast, "site") : Json()},
            {"parent", results.proteome ? describePart(contrast, "protein") : Json()},
            {"sets", describeSetTests(results, number, fdr)},
            {"histogram", countPValues(tests)},
            {"heatMap", describeHeatMap(clusterTopProteins(results, contrast, space.samples, heat_map_proteins))}};
  }

  Json describeClusters(const Results& results, const Matrix& abundances, double fdr)
  {
    const ClusteredProfiles all = clusterProfiles(results, abundances, fdr, Evidence::AnyContrast);
    if (all.proteins.empty()) return {};
    return {{"conditions", pick(results.design.conditions, all.conditions)},
            {"all", describeTree(all)},
            {"sure", describeTree(clusterProfiles(results, abundances, fdr, Evidence::AllTogether))}};
  }
}
