#include <diffquant/io/ResultTables.h>
#include <diffquant/testing/Corrected.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    void addCells(const Table& table, int row, TableSink& out)
    {
      for (const Table::Column& column : table.columns)
      {
        if (column.texts.empty()) out << column.numbers[row];
        else out << column.texts[row];
      }
    }

    void tabulateBySample(std::span<const ResultProtein> proteins, std::span<const Sample> samples, const Matrix& abundances,
                          TableSink& out)
    {
      std::vector<std::string> header{"Protein", "features"};
      for (const Sample& sample : samples) header.push_back(sample.name);
      out.begin(header);
      for (int i = 0; i < length(proteins); ++i)
      {
        out << proteins[i].name << proteins[i].features;
        for (const double abundance : abundances.row(i)) out << abundance;
      }
    }

    /// A column that is kept from the input may have the name of one of ours.
    std::vector<std::string> listHeaders(const ContrastResults& contrast)
    {
      std::vector<std::string> headers{"Protein",     "Label",         "log2FC",    "SE",     "DF",      "pvalue",
                                       "adj.pvalue",  "issue",         "statistic", "CI.low", "CI.high", "features",
                                       "n.numerator", "n.denominator", "method",    "flags",  "Gene",    "Description"};
      for (const Table::Column& column : contrast.extra.columns) headers.push_back(column.name);
      headers.emplace_back("ions.compared");
      for (const Table::Column& column : contrast.appended.columns)
        headers.push_back(std::ranges::count(headers, column.name) > 0 ? "input." + column.name : column.name);
      return headers;
    }
  }

  void tabulateTests(const Results& results, TableSink& out)
  {
    out.begin(listHeaders(results.contrasts.front()));
    for (const ContrastResults& contrast : results.contrasts)
      for (const int i : orderBySignificance(results, contrast))
      {
        const ResultProtein& protein = results.proteins[i];
        const TestResult& test = contrast.tests[i];
        out << protein.name << contrast.contrast.label << test.log2fc << test.se << test.df << test.p << test.adjusted_p
            << issueName(test.issue) << test.statistic << test.ci_low << test.ci_high << test.features << test.n_numerator
            << test.n_denominator << results.method << flagNames(test.flags) << protein.gene << protein.description;
        addCells(contrast.extra, i, out);
        out << test.compared_ions;
        addCells(contrast.appended, i, out);
      }
  }

  void tabulateAbundances(const Results& results, TableSink& out)
  {
    tabulateBySample(results.proteins, results.design.samples, results.abundances, out);
  }

  void tabulateCorrected(const Results& results, TableSink& out, RunLog& log)
  {
    if (!hasNuisance(results.design))
      log.warn("-out_corrected has nothing to take out, since the model has no plexes, -blocks, -covariates or -hidden_factors.");
    tabulateBySample(results.proteins, pick(results.design.samples, results.design.testedSamples()), correctAbundances(results), out);
  }

  void tabulateSets(const Results& results, TableSink& out)
  {
    out.begin(std::vector<std::string>{"Set", "Label", "size", "log2FC", "statistic", "pvalue", "adj.pvalue", "members", "DF",
                                       "size.listed", "n.significant", "Description"});
    for (int k = 0; k < length(results.sets.tests); ++k)
      for (const int i : results.sets.orderBySignificance(k))
      {
        const MeasuredSet& set = results.sets.sets[i];
        const SetTest& test = results.sets.tests[k][i];
        out << set.name << results.contrasts[k].contrast.label << set.size << test.log2fc << test.statistic << test.p << test.adjusted_p
            << set.members << test.df << set.listed << test.changed_rows << set.description;
      }
  }

  void tabulateRemovals(const RunLog& log, TableSink& out)
  {
    out.begin(std::vector<std::string>{"Protein", "count", "unit", "reason"});
    for (const RunLog::Removal& removal : log.removals())
      for (const auto& [protein, count] : removal.by_protein)
        out << protein << static_cast<double>(count) << removal.unit << removal.reason;
  }

  void tabulate(const Table& table, TableSink& out)
  {
    std::vector<std::string> header;
    header.reserve(table.columns.size());
    for (const Table::Column& column : table.columns) header.push_back(column.name);
    out.begin(header);
    for (int i = 0; i < table.rows(); ++i) addCells(table, i, out);
  }
}
