#include <diffquant/base/Text.h>
#include <diffquant/io/xlsx/ResultsSheet.h>
#include <diffquant/io/xlsx/StudyWorkbook.h>

#include <fmt/format.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    using enum XlsxColumn::Style;

    ExplainedSheet makeAbundancesSheet(const Results& results, const std::vector<int>& order, const WorkbookContext& context)
    {
      ExplainedSheet made{{.name = "Abundances", .rows = length(order), .frozen_columns = 2}};
      made.add({"Protein", [&](int row) { return results.proteins[order[row]].name; }, General, 16});
      made.add({"Gene", [&](int row) { return results.proteins[order[row]].gene; }});
      const std::string meaning = fmt::format(
          "A column per sample, with the {}log2 {} of each row of 'Results'. An empty cell is a missing value. Batches and covariates are "
          "not taken out.",
          results.normalised ? "normalised " : "", results.design.kind.holdsRatios() ? "ratio" : "abundance");
      for (int s = 0; s < length(results.design.samples); ++s)
        made.add({context.without_folders(results.design.samples[s].name), [&, s](int row) { return results.abundances(order[row], s); },
                  TwoDecimals},
                 s == 0 ? meaning : "");
      return made;
    }

    ExplainedSheet makeSetsSheet(const Results& results, double fdr)
    {
      const SetResults& all = results.sets;
      const int count = length(all.sets);
      const auto order = std::make_shared<std::vector<int>>();
      for (int k = 0; k < length(all.tests); ++k) std::ranges::copy(all.orderBySignificance(k), std::back_inserter(*order));
      const auto set = [&all, order](int row) -> const MeasuredSet& { return all.sets[(*order)[row]]; };
      const auto test = [&all, order, count](int row) -> const SetTest& { return all.tests[row / count][(*order)[row]]; };

      ExplainedSheet made{{.name = "Sets", .rows = length(*order), .frozen_columns = 1}};
      made.add({"Set", [=](int row) { return set(row).name; }, General, 48}, "A pathway or another set. It has a row for each comparison.");
      made.add({"Comparison", [&results, count](int row) { return results.contrasts[row / count].contrast.label; }, General, 18},
               "As in 'Results'.");
      made.add({"Measured members", [=](int row) -> double { return set(row).size; }}, "How many of its members the study has measured.");
      made.add({"Mean log2FC", [=](int row) { return test(row).log2fc; }, TwoDecimals}, "The mean of their log2FC.");
      made.add({"p-value", [=](int row) { return test(row).p; }, Scientific},
               "It is small only if the set changes more than the scatter of the samples explains, and more than a random set would.");
      made.add({"Adjusted p", [=](int row) { return test(row).adjusted_p; }, Scientific},
               "The same, adjusted for the number of sets. It is the one to report.");
      made.add(
          {"Call", [=](int row) { return callInWords(test(row).statistic, test(row).adjusted_p, fdr); }, General, 16},
          fmt::format("Whether the set is significant: 'up' or 'down', relative to all other proteins, if the adjusted p is below {:g}.",
                      fdr));
      made.add({"Significant rows", [=](int row) -> double { return test(row).changed_rows; }},
               "How many of its rows in 'Results' are significant on their own.");
      made.add({"Members", [=](int row) { return set(row).members; }, General, 60}, "The measured members, as the set's file names them.");
      made.add({"Description", [=](int row) { return set(row).description; }, General, 40}, "From the set's file.");
      return made;
    }

    /// A number only if it reads the same as one: 007 and 1E5 may be names.
    XlsxCell cellOfDesign(const std::string& text)
    {
      const std::optional<double> number = parseDecimal(text);
      return number && formatNumber(*number) == text ? XlsxCell(*number) : XlsxCell(text);
    }

    std::string conditionInWords(const Sample& sample, const Design& design)
    {
      if (sample.isTested()) return design.conditions[sample.condition];
      return sample.role == Sample::Role::Reference ? "(reference, not tested)" : "(empty, not tested)";
    }

    ExplainedSheet makeDesignSheet(const Results& results, const WorkbookContext& context)
    {
      const Design& design = results.design;
      ExplainedSheet made{{.name = "Design", .rows = length(design.samples), .frozen_columns = 1}};
      made.add({"Sample", [&](int s) { return context.without_folders(design.samples[s].name); }, General, 24},
               "A sample as it was analysed. Technical replicates that were averaged are one, with '+' between their names.");
      made.add({"Condition", [&](int s) { return conditionInWords(design.samples[s], design); }, General, 18},
               "Its group. The columns of the study's own design follow.");
      for (int c = 0; c < length(design.columns); ++c)
      {
        const auto repeats = [&](const XlsxColumn& shown) {
          return std::ranges::all_of(indices(made.sheet.rows),
                                     [&](int s) { return shown.cell(s) == XlsxCell(design.samples[s].cells[c]); });
        };
        const auto namesake = std::ranges::find(made.sheet.columns, lowerCase(design.columns[c]),
                                                [](const XlsxColumn& each) { return lowerCase(each.header); });
        const bool taken = namesake != made.sheet.columns.end();
        if (taken && repeats(*namesake)) continue;
        made.add({design.columns[c] + (taken ? " (as given)" : ""),
                  [&, c](int s) { return cellOfDesign(context.without_folders(design.samples[s].cells[c])); }, General, 16});
      }
      made.add({"Normalisation", [&](int s) { return results.offsets[s]; }, TwoDecimals, 16},
               "The log2 amount that normalisation subtracted from the sample.");
      return made;
    }

    /// A table of sentences, whose last column is the wide one.
    XlsxSheet makeTextSheet(std::string name, const std::vector<std::string>& headers, std::vector<std::vector<std::string>> rows)
    {
      XlsxSheet sheet{std::move(name), length(rows)};
      const auto cells = std::make_shared<const std::vector<std::vector<std::string>>>(std::move(rows));
      for (int c = 0; c < length(headers); ++c)
        sheet.columns.push_back(
            {headers[c], [cells, c](int row) { return (*cells)[row][c]; }, Wrapped, c + 1 < length(headers) ? 26 : 120});
      return sheet;
    }
  }

  void checkWorkbookSize(const Study& study, int contrasts, int sets)
  {
    const Design& design = study.design;
    const int rows = length(study.experiment.catalog.groups);
    checkSheetSize("Results", rows, 4 + columns_per_contrast * contrasts + 2 * length(design.conditions));
    checkSheetSize("Abundances", rows, 2 + length(design.samples));
    checkSheetSize("Sets", std::int64_t{sets} * contrasts, 10);
  }

  void writeWorkbook(const Results& results, const WorkbookContext& context, OutputFile& out)
  {
    const std::vector<int> order = orderOfWorkbook(results);
    std::vector<ExplainedSheet> explained{makeResultsSheet(results, order, context.fdr), makeAbundancesSheet(results, order, context)};
    if (!results.sets.sets.empty()) explained.push_back(makeSetsSheet(results, context.fdr));
    explained.push_back(makeDesignSheet(results, context));

    std::vector<XlsxSheet> sheets;
    std::vector<std::vector<std::string>> meanings;
    for (const ExplainedSheet& each : explained)
    {
      sheets.push_back(each.sheet);
      for (const auto& [header, meaning] : each.meanings) meanings.push_back({each.sheet.name, header, meaning});
    }
    sheets.push_back(makeTextSheet("Columns", {"Sheet", "Column, and those like it", "What it means"}, std::move(meanings)));
    std::vector<std::vector<std::string>> methods;
    methods.reserve(context.notes.size());
    for (const auto& [topic, text] : context.notes) methods.push_back({topic, context.without_folders(text)});
    sheets.push_back(makeTextSheet("Methods", {"Topic", "Text"}, std::move(methods)));
    writeXlsx(sheets, out);
  }
}
