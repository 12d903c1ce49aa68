#include <diffquant/base/Ascii.h>
#include <diffquant/base/Error.h>
#include <diffquant/base/Regex.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/DesignEntries.h>
#include <diffquant/io/table/FeatureTable.h>
#include <diffquant/io/table/Sheet.h>
#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TransposedTable.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    /// What a numeric column of a sample sheet is often called.
    bool namesATrait(const std::string& header)
    {
      return header.empty() || header.starts_with('_') || // the convention of OmicLearn
             isSpeltIn(header, {"sample", "run",   "id",   "sample id", "condition", "group",    "subject", "patient", "replicate",
                                "batch",  "plate", "plex", "age",       "sex",       "gender",   "weight",  "height",  "bmi",
                                "time",   "day",   "dose", "order",     "run order", "fraction", "channel", "class",   "label"});
    }

    /// Accessions and most genes have no blank, and have a capital or a digit.
    bool isProse(const std::string& header)
    {
      const auto capital_or_digit = [](char c) { return isCapital(c) || isDigit(c); };
      return header.find(' ') != std::string::npos || std::ranges::none_of(header, capital_or_digit);
    }

    /// Reads the table to its end. A stray word does not make a column of intensities one of text.
    std::vector<int> findNumericColumns(TableRows& table)
    {
      std::vector<int> lead_of_numbers(table.header().size());
      double value = 0;
      while (table.nextRow())
        for (int c = 0; c < length(lead_of_numbers); ++c) lead_of_numbers[c] += !table.tryNumber(c, value) ? -1 : isMissing(value) ? 0 : 1;
      return indicesWhere(length(lead_of_numbers), [&](int c) { return lead_of_numbers[c] >= 0; });
    }

    std::vector<int> findProteinColumns(TableRows& table, const std::vector<std::string>& traits)
    {
      const std::vector<std::string>& header = table.header();
      const Header named(traits.begin(), traits.end());
      std::vector<int> columns = findNumericColumns(table);
      std::erase_if(columns, [&](int c) { return namesATrait(header[c]) || isSpeltIn(header[c], named); });
      const auto is_prose = [&](int c) { return isProse(header[c]); };
      if (10 * std::ranges::count_if(columns, is_prose) < length(columns)) std::erase_if(columns, is_prose);
      if (columns.empty())
        throw Error(Fault::FileCorrupt, "-transposed needs a column of intensities for each protein, and {} has none. It begins with {}.",
                    table.path(), table.opening());
      return columns;
    }

    void warnOfStrangers(const std::vector<std::string>& proteins, RunLog& log)
    {
      static const Regex accession(R"([A-Z]\d[A-Z\d]{3}\d)"); // how those of UniProt begin
      std::vector<std::string> strangers = proteins;
      std::erase_if(strangers, [](const std::string& name) { return accession.isIn(name) || name.find("__") != std::string::npos; });
      if (!strangers.empty() && 10 * strangers.size() < proteins.size())
        log.warn("The columns {} are tested as proteins, though the others are headed by accessions. If they describe the samples, put _ "
                 "before their headers.",
                 quoteList(strangers, 20));
    }

    /// A row for each of these columns, under a row for the header.
    Sheet startSheet(const TableRows& table, std::span<const int> proteins)
    {
      Sheet sheet;
      sheet.rows.push_back({1, {sheet.textCell("protein")}});
      for (const int c : proteins)
      {
        const int known = sheet.texts.size();
        sheet.rows.push_back({c + 1, {sheet.textCell(table.header()[c])}});
        if (sheet.texts.size() == known)
          throw Error(Fault::FileCorrupt, "{} has two columns called '{}'. Delete or rename one.", table.path(), table.header()[c]);
      }
      return sheet;
    }

    void refuseDoubtfulNumbers(TableRows& table, std::span<const int> proteins, IntensityScale scale)
    {
      Notation notation;
      notation[table.usualDecimalMark()].expected = true;
      for (const int c : proteins) notation.add(table.numbers().notationOf(c));
      if (const std::string doubt = notation.describeDoubt(scale > IntensityScale::Linear); !doubt.empty())
        throw Error(Fault::FileCorrupt, "{} Give -decimal_mark point or -decimal_mark comma.", doubt);
    }

    std::vector<std::string> cellsOf(const DesignTable& design, int column)
    {
      std::vector<std::string> cells;
      cells.reserve(design.rows.size());
      for (const std::vector<std::string>& row : design.rows) cells.push_back(row[column]);
      return cells;
    }

    bool areNames(const std::vector<std::string>& cells)
    {
      const std::set distinct(cells.begin(), cells.end());
      return distinct.size() == cells.size() && !distinct.contains("");
    }

    /// By the column that any design would name them by; else by the first column, or by their rows, which the design is then given.
    std::vector<std::string> nameSamples(DesignTable& design, bool starts_the_table, const std::string& chosen)
    {
      std::vector<std::string> names;
      if (!chosen.empty()) names = cellsOf(design, findDesignColumn(design, chosen, "-sample_column"));
      else
        for (const DesignEntry& entry : interpretDesign(design).entries) names.push_back(entry.run.empty() ? entry.sample : entry.run);
      if (areNames(names)) return names;
      if (std::ranges::any_of(names, [](const std::string& name) { return !name.empty(); }))
        throw Error(Fault::FileCorrupt,
                    "{}: some samples have no name, or the same. Give each row its own, or choose another column with -sample_column.",
                    design.source);
      if (starts_the_table && areNames(cellsOf(design, 0))) names = cellsOf(design, 0);
      else
        for (int row = 0; row < length(names); ++row) names[row] = fmt::format("row{}", design.lines[row]);
      design.columns.insert(design.columns.begin(), "sample");
      for (int row = 0; row < length(names); ++row) design.rows[row].insert(design.rows[row].begin(), names[row]);
      return names;
    }
  }

  Input readTransposedTable(const TableSource& source, const ReadOptions& options, RunLog& log)
  {
    const std::unique_ptr<TableRows> survey = source.open({});
    if (survey->header().empty())
      throw Error(Fault::FileCorrupt, "{} has no header with rows below it. It begins with {}.", source.name, survey->opening());
    const std::vector<int> proteins = findProteinColumns(*survey, options.trait_columns);
    const std::vector<int> traits = indicesWhere(length(survey->header()), [&](int c) { return !std::ranges::binary_search(proteins, c); });

    const std::unique_ptr<TableRows> table = survey->reopen();
    table->numbers().stateDecimalMark(options.decimal_mark);
    table->numbers().learnFrom(survey->numbers());
    Sheet sheet = startSheet(*table, proteins);
    DesignTable design{source.name, pick(table->header(), traits)};
    while (table->nextRow())
    {
      for (int p = 0; p < length(proteins); ++p) sheet.rows[p + 1].cells.push_back({table->number(proteins[p])});
      design.lines.push_back(static_cast<int>(table->position()));
      design.rows.emplace_back();
      for (const int c : traits) design.rows.back().emplace_back(table->text(c));
    }
    table->mentionEncoding(log);
    refuseDoubtfulNumbers(*table, proteins, options.scale);
    if (!traits.empty()) log.info("These columns describe the samples, and are not read as proteins: {}.", quoteList(design.columns, 100));

    warnOfStrangers(pick(table->header(), proteins), log);

    const bool has_traits = !traits.empty();
    for (const std::string& name : nameSamples(design, has_traits && traits.front() == 0, options.sample_column))
      sheet.rows.front().cells.push_back(sheet.textCell(name));
    Input input = readFeatureTable(tableInSheet(source.name, std::move(sheet)), options, log);
    if (has_traits) input.design = std::move(design);
    return input;
  }
}
