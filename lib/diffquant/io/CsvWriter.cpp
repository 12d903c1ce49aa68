#include <diffquant/io/CsvWriter.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    class CsvRow
    {
    public:
      explicit CsvRow(OutputFile& out) : out_(out) {}

      CsvRow& operator<<(std::string_view text) { return add_(spreadsheetCell(text, ',')); }
      CsvRow& operator<<(double value) { return add_(std::isinf(value) ? (value > 0 ? "Inf" : "-Inf") : formatNumber(value)); }
      CsvRow& operator<<(int value) { return add_(std::to_string(value)); }

      void addHeaders(const Table& table)
      {
        for (const Table::Column& column : table.columns) *this << column.name;
      }

      void addCells(const Table& table, int row)
      {
        for (const Table::Column& column : table.columns)
        {
          if (column.texts.empty()) *this << column.numbers[row];
          else *this << column.texts[row];
        }
      }

      void end()
      {
        out_ << "\r\n";
        first_ = true;
      }

    private:
      CsvRow& add_(const std::string& cell)
      {
        if (!first_) out_ << ',';
        out_ << cell;
        first_ = false;
        return *this;
      }

      OutputFile& out_;
      bool first_ = true;
    };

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

    /// A text that looks guarded already needs a guard too, or it would lose its own apostrophe when it is read.
    bool needsGuard(std::string_view text)
    {
      return looksLikeFormula(text.substr(std::min(text.find_first_not_of('\''), text.size())));
    }
  }

  bool looksLikeFormula(std::string_view text)
  {
    return !text.empty() && std::string_view("=+-@\t\r").find(text.front()) != std::string_view::npos;
  }

  std::string spreadsheetCell(std::string_view text, char separator)
  {
    const bool quoted = std::ranges::any_of(text, [=](char c) { return c == '"' || c == '\r' || c == '\n' || c == separator; });
    std::string cell = needsGuard(text) ? "'" : "";
    if (!quoted) return cell.append(text);
    for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
    return '"' + cell + '"';
  }

  void removeFormulaGuards(std::span<std::string> cells)
  {
    for (std::string& cell : cells)
      if (cell.starts_with('\'') && needsGuard(cell)) cell.erase(0, 1);
  }

  void writeResultsCsv(const Results& results, OutputFile& out)
  {
    CsvRow row(out);
    for (const std::string& header : listHeaders(results.contrasts.front())) row << header;
    row.end();
    for (const ContrastResults& contrast : results.contrasts)
      for (const int i : orderBySignificance(results, contrast))
      {
        const ResultProtein& protein = results.proteins[i];
        const TestResult& test = contrast.tests[i];
        row << protein.name << contrast.contrast.label << test.log2fc << test.se << test.df << test.p << test.adjusted_p
            << issueName(test.issue) << test.statistic << test.ci_low << test.ci_high << test.features << test.n_numerator
            << test.n_denominator << results.method << flagNames(test.flags) << protein.gene << protein.description;
        row.addCells(contrast.extra, i);
        row << test.compared_ions;
        row.addCells(contrast.appended, i);
        row.end();
      }
  }

  void writeAbundancesCsv(const Results& results, OutputFile& out)
  {
    CsvRow row(out);
    row << "Protein"
        << "features";
    for (const Sample& sample : results.design.samples) row << sample.name;
    row.end();
    for (int i = 0; i < length(results.proteins); ++i)
    {
      row << results.proteins[i].name << results.proteins[i].features;
      for (const double level : results.abundances.row(i)) row << level;
      row.end();
    }
  }

  void writeRemovalsCsv(const RunLog& log, OutputFile& out)
  {
    CsvRow row(out);
    for (const char* header : {"Protein", "count", "unit", "reason"}) row << header;
    row.end();
    for (const RunLog::Removal& removal : log.removals())
      for (const auto& [protein, count] : removal.by_protein)
      {
        row << protein << static_cast<double>(count) << removal.unit << removal.reason;
        row.end();
      }
  }

  void writeTableCsv(const Table& table, OutputFile& out)
  {
    CsvRow row(out);
    row.addHeaders(table);
    row.end();
    for (int i = 0; i < table.rows(); ++i)
    {
      row.addCells(table, i);
      row.end();
    }
  }
}
