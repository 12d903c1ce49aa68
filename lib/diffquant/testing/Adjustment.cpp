#include <diffquant/base/Text.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/testing/Adjustment.h>
#include <diffquant/testing/Corrected.h>
#include <diffquant/testing/ProteinMatching.h>
#include <diffquant/testing/ProteomeParagraph.h>
#include <diffquant/testing/ResultsBuilder.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    Reference msstatsPtmPaper()
    {
      return {.label = "Kohler et al. 2023",
              .authors = "Kohler D, Tsai TH, Verschueren E, Huang T, Hinkle T, Phu L, Choi M, Vitek O",
              .title = "MSstatsPTM: Statistical Relative Quantification of Posttranslational Modifications in Bottom-Up Mass "
                       "Spectrometry-Based Proteomics",
              .source = "Mol Cell Proteomics. 2023; 22, 1: 100477",
              .doi = "10.1016/j.mcpro.2022.100477"};
    }

    /// Those of the contrast, or of its reverse with their signs turned; none if the proteome has neither.
    std::vector<ProteinChange> findChanges(const ProteinChanges& proteome, Contrast contrast, const Design& design)
    {
      for (const double sign : {1, -1})
      {
        if (const auto found = proteome.contrasts.find(defineContrast(contrast, design)); found != proteome.contrasts.end())
        {
          std::vector<ProteinChange> changes = found->second;
          for (ProteinChange& change : changes) change.log2fc *= sign;
          return changes;
        }
        for (double& weight : contrast.weights) weight = -weight;
      }
      return {};
    }

    /// Why a row with a result of its own cannot be adjusted; empty if it can.
    std::string_view obstacle(const TestResult& site, int match, const ProteinChange& protein)
    {
      if (match == no_protein) return "the proteome lacks the protein";
      if (match == several_proteins) return "several protein groups fit";
      if (!std::isfinite(protein.log2fc)) return "the protein has no estimate";
      if (isMissing(site.p)) return "";
      if (!(protein.se > 0 && protein.df > 0)) return "the protein has no standard error";
      return site.se > 0 && site.df > 0 ? "" : "their own test has no standard error";
    }

    void appendParts(ContrastResults& contrast, std::span<const ProteinChange> proteins, std::vector<std::string> groups)
    {
      const int rows = length(proteins);
      const std::vector<TestResult>& sites = contrast.tests;
      Table& table = contrast.appended;
      table.addEach("log2FC.site", rows, [&](int i) { return sites[i].log2fc; });
      table.addEach("adj.pvalue.site", rows, [&](int i) { return sites[i].adjusted_p; });
      table.addEach("log2FC.protein", rows, [&](int i) { return proteins[i].log2fc; });
      table.addEach("adj.pvalue.protein", rows, [&](int i) { return proteins[i].adjusted_p; });
      table.addEach("SE.site", rows, [&](int i) { return sites[i].se; });
      table.addEach("DF.site", rows, [&](int i) { return sites[i].df; });
      table.addEach("SE.protein", rows, [&](int i) { return proteins[i].se; });
      table.addEach("DF.protein", rows, [&](int i) { return proteins[i].df; });
      table.add("group.protein", std::move(groups));
    }

    /// An absence bounds a change on one side. Where the protein has gone further that way, it explains the absence: the row then has no
    /// change, and an interval that reaches as far as the bound allows.
    void keepDirection(TestResult& site, int direction)
    {
      if (direction * site.log2fc >= 0) return;
      site.setTTest(0, site.se + std::abs(site.log2fc) / twoSidedQuantile(0.05, site.df), site.df);
    }

    /// Rows by the reason why they were not adjusted; the empty reason has those that were.
    using ReasonTally = std::map<std::string_view, int>;

    ReasonTally adjustContrast(ContrastResults& contrast, std::span<const int> matches, std::span<const ProteinChange> changes,
                               const ProteinChanges& proteome)
    {
      std::vector<ProteinChange> proteins(matches.size());
      std::vector<std::string> groups(matches.size());
      for (const int i : indicesWhere(length(matches), [&](int row) { return matches[row] >= 0; }))
      {
        groups[i] = proteome.groups[matches[i]];
        if (!changes.empty()) proteins[i] = changes[matches[i]];
      }
      appendParts(contrast, proteins, std::move(groups));

      ReasonTally tally;
      for (int i = 0; i < length(matches); ++i)
      {
        TestResult& site = contrast.tests[i];
        if (isMissing(site.p) && !std::isfinite(site.log2fc)) continue;
        const std::string_view reason = obstacle(site, matches[i], proteins[i]);
        ++tally[reason];
        if (reason.empty()) subtractChange(site, proteins[i]);
        else site.addFlag(Flag::NotAdjusted);
      }
      adjustPValues(contrast.tests);
      return tally;
    }

    void announce(const ReasonTally& tally, const std::string& label, RowLevel level, RunLog& log)
    {
      int all = 0;
      std::vector<std::string> reasons;
      for (const auto& [reason, count] : tally)
      {
        all += count;
        if (!reason.empty()) reasons.push_back(fmt::format("{} where {}", count, reason));
      }
      const int adjusted = tally.contains("") ? tally.at("") : 0;
      const std::string text = fmt::format("{}: {} of {} {}s are adjusted for their proteins{}{}.", label, adjusted, all, levelName(level),
                                           reasons.empty() ? "" : "; not ", join(reasons, ", "));
      if (5 * adjusted >= all) log.info("{}", text);
      else log.warn("{} The others include their proteins' changes. Check -in_proteome.", text);
    }

    void describeAdjustment(const ProteinChanges& proteome, Results& results)
    {
      results.description = describeWithProteome(results.description, results.level, proteome);
      Paragraph& paragraph = results.description;
      paragraph.add(fmt::format("From the log2 fold change of each {0}, that of its protein in the unenriched proteome was subtracted "
                                "({1}); a {0} whose protein had no estimate kept its own result.",
                                levelName(results.level), paragraph.cite(msstatsPtmPaper())));
      if (results.has_tests)
        paragraph.add(
            "The two were treated as independent, so their variances were added, and the difference was assessed with a t test on "
            "Satterthwaite's degrees of freedom. The false discovery rate was computed anew from the resulting p-values.");
    }
  }

  std::string defineContrast(const Contrast& contrast, const Design& design)
  {
    if (contrast.isSlope() && contrast.by_condition.empty()) return "slope of " + design.covariates[contrast.slope].name;
    std::vector<std::string> terms;
    for (const auto [slope, weight] : contrast.slopeTerms())
      terms.push_back(fmt::format("{:+.12g} * slope of {}", weight, design.covariates[slope].name));
    for (int c = 0; c < length(contrast.weights); ++c)
      if (contrast.weights[c] != 0) terms.push_back(fmt::format("{:+.12g} * {}", contrast.weights[c], design.conditions[c]));
    std::ranges::sort(terms);
    return join(terms, " ");
  }

  std::optional<Contrast> translateContrast(const Contrast& contrast, const Design& from, const Design& to)
  {
    if (contrast.sumOfWeights() != 0 && !to.kind.holdsRatios()) return std::nullopt;
    Contrast translated = contrast;
    if (contrast.isSlope())
    {
      const Covariate& slope = from.covariates[contrast.slope];
      translated.slope = static_cast<int>(std::ranges::find(to.covariates, slope.column(), &Covariate::column) - to.covariates.begin());
      if (translated.slope >= to.slopes || to.covariates[translated.slope].unit != slope.unit) return std::nullopt;
      if (from.hasSlopesByCondition() != to.hasSlopesByCondition()) return std::nullopt;
    }
    for (const auto member : {&Contrast::weights, &Contrast::by_condition})
    {
      const std::vector<double>& weights = contrast.*member;
      (translated.*member).assign(weights.empty() ? 0 : to.conditions.size(), 0);
      for (const int c : indicesWhere(length(weights), [&](int each) { return weights[each] != 0; }))
      {
        const int place = findName(to.conditions, from.conditions[c]);
        if (place < 0) return std::nullopt;
        (translated.*member)[place] = weights[c];
      }
    }
    return translated;
  }

  ProteinChanges collectChanges(const Results& proteome)
  {
    ProteinChanges changes{.description = proteome.description};
    const std::vector<int> rows =
        indicesWhere(length(proteome.proteins), [&](int i) { return countPresent(proteome.abundances.row(i)) > 0; });
    for (const int i : rows) changes.groups.push_back(proteome.proteins[i].name);
    for (const Sample& sample : pick(proteome.design.samples, proteome.design.testedSamples()))
    {
      changes.samples.push_back(sample.name);
      changes.conditions.push_back(proteome.design.conditions[sample.condition]);
    }
    changes.abundances = correctAbundances(proteome).selectRows(rows);
    for (const ContrastResults& contrast : proteome.contrasts)
    {
      if (contrast.contrast.isJoint()) continue;
      std::vector<ProteinChange> own;
      for (const TestResult& test : pick(contrast.tests, rows))
        own.push_back(test.absenceDirection() != 0 ? ProteinChange() : ProteinChange{test.log2fc, test.se, test.df, test.adjusted_p});
      changes.contrasts[defineContrast(contrast.contrast, proteome.design)] = std::move(own);
    }
    return changes;
  }

  void subtractChange(TestResult& site, const ProteinChange& protein)
  {
    const double own = site.se * site.se;
    const double other = protein.se * protein.se;
    const double df = (own + other) * (own + other) / (own * own / site.df + other * other / protein.df);
    const bool tested = !isMissing(site.p);
    site.setTTest(site.log2fc - protein.log2fc, tested ? std::sqrt(own + other) : missing, tested ? df : missing);
    if (tested) keepDirection(site, site.absenceDirection());
  }

  std::int64_t adjustForProteins(Results& results, ProteinChanges proteome, RunLog& log)
  {
    const std::vector<int> matches = matchProteins(results.proteins, proteome.groups);
    std::int64_t adjusted = 0;
    for (ContrastResults& contrast : results.contrasts)
    {
      const std::string& label = contrast.contrast.label;
      const std::vector<ProteinChange> changes = findChanges(proteome, contrast.contrast, results.design);
      ReasonTally tally = adjustContrast(contrast, matches, changes, proteome);
      if (contrast.contrast.isJoint())
        log.warn("The test of {} has no single change to adjust, so its rows include the proteins' changes (flag notAdjusted).",
                 contrast.contrast.option());
      else if (changes.empty())
        log.warn("The proteome {} gives no changes for '{}', so those rows include the proteins' changes (flag notAdjusted). Give an "
                 "-in_proteome that has these conditions.",
                 proteome.source, label);
      else announce(tally, label, results.level, log);
      adjusted += tally[""];
    }
    if (adjusted > 0)
    {
      results.method += "-adjusted";
      describeAdjustment(proteome, results);
    }
    results.proteome = std::move(proteome);
    return adjusted;
  }
}
