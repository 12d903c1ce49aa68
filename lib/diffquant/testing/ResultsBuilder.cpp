#include <diffquant/design/LabelledRuns.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/testing/ResultsBuilder.h>
#include <diffquant/testing/RowColumns.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    Reference falseDiscoveryRatePaper()
    {
      return {.label = "1995",
              .authors = "Benjamini Y, Hochberg Y",
              .title = "Controlling the false discovery rate: a practical and powerful approach to multiple testing",
              .source = "J R Stat Soc Series B. 1995; 57, 1: 289-300",
              .doi = "10.1111/j.2517-6161.1995.tb02031.x"};
    }

    void markLackOfStandards(const Catalog& catalog, Results& results)
    {
      for (int p = 0; p < length(results.proteins); ++p)
        if (std::ranges::any_of(results.proteins[p].groups, [&](int g) { return catalog.groups[g].lacks_standard; }))
          for (ContrastResults& contrast : results.contrasts) markUnreferenced(contrast.tests[p]);
    }

    void describeQuestions(const Design& design, Paragraph& paragraph)
    {
      for (const Covariate& slope : std::span(design.covariates).first(design.slopes))
        paragraph.add(fmt::format("The slope of {} was estimated as the log2 change per {}.", slope.name,
                                  slope.unit.empty() ? "unit" : "1 " + slope.unit));
      if (design.hasSlopesByCondition())
        paragraph.add("The conditions were compared at the mean of each slope's variable over all samples.");
      if (!design.kind.holdsRatios()) return;
      const bool swaps = std::ranges::any_of(design.samples, &Sample::swapped);
      paragraph.add(fmt::format("The values were ratios{}, and a log2 ratio of 0 stood for no change.",
                                swaps ? ", inverted where the labels had been swapped" : ""));
    }
  }

  void adjustPValues(std::vector<TestResult>& tests)
  {
    std::vector<double> p;
    p.reserve(tests.size());
    for (const TestResult& test : tests) p.push_back(test.p);
    const std::vector<double> adjusted = adjustBenjaminiHochberg(p);
    for (int i = 0; i < length(tests); ++i) tests[i].adjusted_p = adjusted[i];
  }

  ResultProtein describeProtein(const Catalog& catalog, std::string name, std::span<const int> members, std::vector<int> groups)
  {
    ProteinAnnotation annotation = catalog.annotate(members);
    return {.name = std::move(name),
            .gene = std::move(annotation.gene),
            .description = std::move(annotation.description),
            .groups = std::move(groups)};
  }

  std::vector<ResultProtein> listGroups(const Catalog& catalog, std::span<const int> features)
  {
    std::vector<ResultProtein> proteins;
    proteins.reserve(catalog.groups.size());
    for (int g = 0; g < length(catalog.groups); ++g)
    {
      proteins.push_back(describeProtein(catalog, catalog.groups[g].name, catalog.groups[g].members, {g}));
      proteins.back().features = features[g];
    }
    return proteins;
  }

  void markUnreferenced(TestResult& row)
  {
    if (row.issue != Issue::OneConditionMissing && row.issue != Issue::CompleteMissing) return;
    row.issue = Issue::NotEstimable;
    row.addFlag(Flag::NoReference);
  }

  ResultsBuilder::ResultsBuilder(std::string method, std::vector<ResultProtein> proteins, const Eligibility& eligibility, const RunLog& log)
      : eligibility_(eligibility), log_(log), results_{.method = std::move(method), .proteins = std::move(proteins)}
  {}

  ContrastResults& ResultsBuilder::addContrast(const Contrast& contrast, const RowTest& test)
  {
    std::vector<TestResult> rows(results_.proteins.size());
    log_.forEach("Testing", length(rows), [&](int protein) {
      const TestResult screened = eligibility_.screen(protein, contrast);
      TestResult& row = rows[protein];
      row = screened.issue == Issue::None ? test(protein) : screened;
      if (screened.issue == Issue::None && !isMissing(row.log2fc))
        row.flags.insert(row.flags.end(), screened.flags.begin(), screened.flags.end());
      row.compared_ions = screened.compared_ions;
      row.n_numerator = screened.n_numerator;
      row.n_denominator = screened.n_denominator;
      row.features = results_.proteins[protein].features;
    });
    results_.contrasts.push_back({.contrast = contrast, .tests = std::move(rows)});
    return results_.contrasts.back();
  }

  void ResultsBuilder::addDiagnostic(const std::string& name, const Table& rows, Diagnostic::Use use)
  {
    Diagnostic& diagnostic = results_.diagnostics[name];
    diagnostic.table.append(rows);
    diagnostic.use = use;
  }

  Results ResultsBuilder::finish(const Experiment& experiment, Quantities quantities, Design design, std::span<const int> samples,
                                 Paragraph paragraph)
  {
    parallelFor(length(results_.contrasts), [&](int c) { adjustPValues(results_.contrasts[c].tests); });
    markLackOfStandards(experiment.catalog, results_);
    paragraph.addFirst(experiment.preparation.text());
    if (experiment.kind.labelling != Labelling::None) paragraph.addFirst(describeLabelling(experiment.kind.labelling));
    describeQuestions(design, paragraph);
    paragraph.add(eligibility_.describeFilter());
    if (!design.incomplete.empty())
      paragraph.add(fmt::format("{} samples were left out because they lacked a value for a term of the model.", design.incomplete.size()));
    if (results_.has_tests)
      paragraph.add(fmt::format("P-values were adjusted within each contrast by the method of Benjamini and Hochberg ({}).",
                                paragraph.cite(falseDiscoveryRatePaper())));
    const int quantified = quantities.abundances.columns();
    results_.description = std::move(paragraph);
    describeRows(experiment, results_);
    results_.design = std::move(design);
    results_.offsets = pick(joinOffsets(experiment, quantities.normalization.offsets, quantified), samples);
    results_.normalised = quantities.normalization.way != AppliedNormalization::Way::None || experiment.kind.normalised;
    results_.abundances = length(samples) < quantified ? quantities.abundances.selectColumns(samples) : std::move(quantities.abundances);
    return std::move(results_);
  }

  Results ResultsBuilder::finish(const Experiment& experiment, Quantities quantities, const Design& design, Paragraph paragraph)
  {
    return finish(experiment, std::move(quantities), design, indices(length(design.samples)), std::move(paragraph));
  }
}
