#include <diffquant/base/Text.h>
#include <diffquant/io/xlsx/ResultsSheet.h>
#include <diffquant/stats/Descriptive.h>

#include <fmt/format.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    std::string cautionsInWords(const TestResult& test, const Contrast& contrast, const Design& design)
    {
      std::vector<std::string> sentences;
      if (test.issue != Issue::None)
        sentences.push_back(fmt::format("{}: {}.", isMissing(test.p) ? "Not tested" : "A weak test", issueMeaning(test.issue)));
      for (const Flag flag : test.flags) sentences.push_back(flagMeaning(flag, contrast, design.conditions));
      return join(sentences, " ");
    }

    std::string explainChange(const Contrast& contrast)
    {
      if (contrast.slopeTerms().size() > 1)
        return "The difference of the slopes, in log2 per unit: the first condition's minus the second's.";
      if (contrast.isSlope()) return "The slope: the log2 change per unit of this column of the design.";
      if (!contrast.hasTwoSides()) return "The mean log2 ratio: 1 is twice, 0 no change, and -1 half.";
      return "The log2 fold change of the first condition against the second: 1 is twice, 0 no change, and -1 half.";
    }

    std::string explainInputColumn(const std::string& name)
    {
      if (name == "Accessions") return "The proteins that the row belongs to.";
      if (name.ends_with(".protein")) return "Of the site's protein in the proteome, whose change was subtracted.";
      if (name.ends_with(".site")) return "Of the site before its protein's change was subtracted.";
      return "As in the input table or the CSV of results.";
    }

    bool haveSameCells(const Table::Column& a, const Table::Column& b)
    {
      const auto same = [](double x, double y) { return x == y || (isMissing(x) && isMissing(y)); };
      return a.texts == b.texts && std::ranges::equal(a.numbers, b.numbers, same);
    }

    class ResultsSheetBuilder
    {
    public:
      using Style = XlsxColumn::Style;

      ResultsSheetBuilder(const Results& results, const std::vector<int>& order, double fdr)
          : results_(results), order_(order), fdr_(fdr), made_{{.name = "Results", .rows = length(order), .frozen_columns = 2}}
      {}

      ExplainedSheet build()
      {
        addNames_();
        for (const ContrastResults& contrast : results_.contrasts) addContrast_(contrast);
        for (int c = 0; c < length(results_.design.conditions); ++c) addCondition_(c);
        for (int c = 0; c < length(results_.contrasts.front().appended.columns); ++c) addAppended_(c);
        return std::move(made_);
      }

    private:
      /// `cell` takes a protein. A meaning that an earlier column has is not repeated.
      void add_(std::string header, const std::function<XlsxCell(int)>& cell, Style style, int width, const std::string& meaning)
      {
        const bool known = std::ranges::count(made_.meanings, meaning, &std::pair<std::string, std::string>::second) > 0;
        made_.add({std::move(header), [cell, &order = order_](int row) { return cell(order[row]); }, style, width}, known ? "" : meaning);
      }

      void addNames_()
      {
        const std::vector<ResultProtein>& rows = results_.proteins;
        const StudyKind& kind = results_.design.kind;
        const char* unit = results_.level == RowLevel::Protein ? "Protein" : results_.level == RowLevel::Site ? "Site" : "Peptide";
        add_(
            unit, [&rows](int p) { return rows[p].name; }, Style::General, 16,
            "What was tested. Proteins that the data cannot tell apart share a row, with ';' between. The rows are sorted by their "
            "smallest p-value.");
        add_(
            "Gene", [&rows](int p) { return rows[p].gene; }, Style::General, 12, "Its gene, if the input gives one.");
        add_(
            "Description", [&rows](int p) { return rows[p].description; }, Style::General, 40, "Its full name, if the input gives one.");
        add_(
            kind.isIsobaric() ? "Peptides or spectra" : "Peptides",
            [&rows, counted = !kind.holdsProteins()](int p) { return counted || rows[p].features > 0 ? rows[p].features : missing; },
            Style::General, 11,
            "The peptide ions or spectra behind the row. For a table of proteins it is that table's count, and empty if it has none.");
      }

      void addContrast_(const ContrastResults& each)
      {
        const std::vector<TestResult>& tests = each.tests;
        const auto add_number = [&](const char* name, double TestResult::*member, Style style, const std::string& meaning) {
          add_(
              fmt::format("{}: {}", each.contrast.label, name), [&tests, member](int p) { return tests[p].*member; }, style, 14, meaning);
        };
        const Style of_changes = each.contrast.isSlope() ? Style::General : Style::TwoDecimals;
        if (!each.contrast.isJoint())
        {
          add_number("log2FC", &TestResult::log2fc, of_changes, explainChange(each.contrast));
          add_number("95 % CI low", &TestResult::ci_low, of_changes, "The lower end of the 95 % confidence interval of log2FC.");
          add_number("95 % CI high", &TestResult::ci_high, of_changes, "Its upper end.");
        }
        add_number("p-value", &TestResult::p, Style::Scientific, explainP_(each.contrast));
        add_number("adjusted p", &TestResult::adjusted_p, Style::Scientific,
                   "The p-value adjusted for the number of tests in this comparison (Benjamini and Hochberg). It is the one to report: of "
                   "the rows below 0.05, about 5 % are expected to be false discoveries.");
        add_(
            each.contrast.label + ": call", [&tests, fdr = fdr_](int p) { return callInWords(tests[p].log2fc, tests[p].adjusted_p, fdr); },
            Style::General, 16,
            fmt::format("Whether the row is significant: 'up' or 'down' if the adjusted p is below {:g}, or 'changed' if the test has no "
                        "direction. 'not significant' does not show that there is no change.",
                        fdr_));
        add_(
            each.contrast.label + ": cautions",
            [&each, &design = results_.design](int p) { return cautionsInWords(each.tests[p], each.contrast, design); }, Style::General, 24,
            "Why the row was not tested, or what to bear in mind when you read it.");
      }

      [[nodiscard]] std::string explainP_(const Contrast& contrast) const
      {
        if (contrast.isOverall()) return "The p-value of the test for any difference among the conditions.";
        if (contrast.isJoint()) return "The p-value of the test that the effect of one factor depends on the other.";
        if (results_.min_log2fc > 0)
          return fmt::format("The p-value of the test that the change exceeds {:g} log2 in size.", results_.min_log2fc);
        return "The chance of a change at least this clear if there were none.";
      }

      void addCondition_(int condition)
      {
        const auto values = [&abundances = results_.abundances, samples = results_.design.samplesOf(condition)](int p) {
          return pick(abundances.row(p), samples);
        };
        const std::string& name = results_.design.conditions[condition];
        add_(
            name + ": mean log2", [values](int p) { return mean(values(p)); }, Style::TwoDecimals, 14,
            "The plain mean of this condition's values in the sheet 'Abundances'. The difference of two means need not be log2FC, which "
            "allows for the whole model.");
        add_(
            name + ": values", [values](int p) -> double { return countPresent(values(p)); }, Style::General, 12,
            "The number of valid values: how many samples of this condition have one.");
      }

      /// Once if it is the same in every contrast.
      void addAppended_(int place)
      {
        const Table::Column& first = results_.contrasts.front().appended.columns[place];
        const auto is_alike = [&](const ContrastResults& each) { return haveSameCells(first, each.appended.columns[place]); };
        const bool once = std::ranges::all_of(results_.contrasts, is_alike);
        for (const ContrastResults& each : std::span(results_.contrasts).first(once ? 1 : results_.contrasts.size()))
        {
          const Table::Column& column = each.appended.columns[place];
          const auto cell = [&column](int p) { return column.texts.empty() ? XlsxCell(column.numbers[p]) : XlsxCell(column.texts[p]); };
          const bool taken = std::ranges::count(made_.sheet.columns, column.name, &XlsxColumn::header) > 0;
          const std::string prefix = !once ? each.contrast.label + ": " : taken ? "input." : "";
          add_(prefix + column.name, cell, Style::General, 18, explainInputColumn(column.name));
        }
      }

      const Results& results_;
      const std::vector<int>& order_;
      double fdr_;
      ExplainedSheet made_;
    };
  }

  std::string callInWords(double direction, double adjusted_p, double fdr)
  {
    if (isMissing(adjusted_p)) return "not tested";
    if (adjusted_p >= fdr) return "not significant";
    return isMissing(direction) ? "changed" : direction > 0 ? "up" : "down";
  }

  std::vector<int> orderOfWorkbook(const Results& results)
  {
    std::vector<double> least(results.proteins.size(), 2);
    for (const ContrastResults& contrast : results.contrasts)
      for (int p = 0; p < length(least); ++p) least[p] = std::fmin(least[p], contrast.tests[p].p);
    std::vector<int> order = indices(length(least));
    std::ranges::stable_sort(order, {}, [&](int p) { return std::pair(least[p], std::string_view(results.proteins[p].name)); });
    return order;
  }

  ExplainedSheet makeResultsSheet(const Results& results, const std::vector<int>& order, double fdr)
  {
    return ResultsSheetBuilder(results, order, fdr).build();
  }
}
