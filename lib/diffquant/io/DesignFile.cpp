#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/DesignEntries.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/DesignFile.h>
#include <diffquant/io/table/PerseusMatrix.h>
#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableLines.h>
#include <diffquant/io/table/Workbook.h>
#include <diffquant/io/text/Encoding.h>
#include <diffquant/stats/Matrix.h>

#include <algorithm>
#include <map>

namespace DiffQuant
{
  namespace
  {
    struct TextRow
    {
      int line = 0; ///< In the file or the sheet, from 1.
      std::vector<std::string> cells;
    };

    [[noreturn]] void refuseHeader(const std::string& path, const std::string& start)
    {
      throw Error(Fault::FileCorrupt,
                  "{} is not a design: it has no header with rows below it, and begins with {}. A sample table needs the columns "
                  "'sample' and 'condition'; DiffQuantDesign writes a template.",
                  path, start);
    }

    /// 0,5 becomes 0.5, so that covariates and numeric conditions read alike from every spreadsheet. A column in which a number has two
    /// readings stays as it is.
    void useDecimalPoints(std::span<TextRow> rows, char usual_mark)
    {
      NumberReader numbers([](int) { return std::string(); });
      double value = 0;
      for (const TextRow& row : rows)
        for (int c = 0; c < length(row.cells); ++c) numbers.read(row.cells[c], c, value);
      for (TextRow& row : rows)
        for (int c = 0; c < length(row.cells); ++c)
        {
          Notation notation = numbers.notationOf(c);
          notation.comma.decimal = notation.comma.decimal || usual_mark == ',';
          if (notation.describeDoubt().empty() && parseNumber(row.cells[c], value, ',')) std::ranges::replace(row.cells[c], ',', '.');
        }
    }

    /// Cells of a column that differ only in how their accents are stored get the spelling of the first.
    void unifyAccents(std::span<TextRow> rows)
    {
      std::map<std::pair<int, std::string>, std::string> spellings;
      for (TextRow& row : rows)
        for (int c = 0; c < length(row.cells); ++c)
          row.cells[c] = spellings.try_emplace({c, composed(row.cells[c])}, row.cells[c]).first->second;
    }

    /// The header and the rows after it. A header without a known column will do if there is no other.
    std::vector<TextRow> readTextRows(const std::string& path, RunLog& log)
    {
      TableLines table(path, TableLines(path, isDesignHeader).header().empty() ? HeaderTest() : isDesignHeader);
      if (table.header().empty()) refuseHeader(path, table.opening());
      std::vector<TextRow> rows{{static_cast<int>(table.lineNumber()), table.header()}};
      while (table.nextLine())
      {
        std::vector<std::string> cells = table.line().copy();
        cells.resize(table.line().filled());
        removeFormulaGuards(cells);
        rows.push_back({static_cast<int>(table.lineNumber()), std::move(cells)});
      }
      useDecimalPoints(std::span(rows).subspan(1), table.usualDecimalMark());
      table.source().mentionEncoding(log);
      return rows;
    }

    std::vector<TextRow> copyRows(TableRows& table)
    {
      std::vector<TextRow> rows{{0, table.header()}};
      while (table.nextRow())
      {
        std::vector<std::string> cells(table.header().size());
        for (int c = 0; c < length(cells); ++c) cells[c] = table.text(c);
        removeFormulaGuards(cells);
        rows.push_back({static_cast<int>(table.position()), std::move(cells)});
      }
      useDecimalPoints(std::span(rows).subspan(1), table.usualDecimalMark());
      return rows;
    }

    /// A date is its number of days, so that it can be a covariate.
    std::vector<TextRow> rowsFrom(Sheet& sheet, int header)
    {
      std::vector<TextRow> rows;
      for (Sheet::Row& row : std::span(sheet.rows).subspan(header))
      {
        for (Sheet::Cell& cell : row.cells) cell.text = isMissing(cell.number) ? cell.text : -1;
        rows.push_back({row.line, sheet.show(row)});
      }
      return rows;
    }

    /// The intensities may be another sheet of the same workbook.
    std::vector<TextRow> readSheetRows(const std::string& path)
    {
      std::vector<Sheet> sheets = readWorkbook(path);
      const bool known = std::ranges::any_of(sheets, [](const Sheet& sheet) { return sheet.findHeader(isDesignHeader) >= 0; });
      const HeaderTest is_header = known ? isDesignHeader : HeaderTest();
      std::erase_if(sheets, [&](const Sheet& sheet) { return sheet.findHeader(is_header) < 0; });
      const auto heads_intensities = [](const std::vector<std::string>& cells) {
        return recogniseTable(cells, {}) || isCopiedPerseusHeader(cells);
      };
      if (sheets.size() > 1) std::erase_if(sheets, [&](const Sheet& sheet) { return sheet.findHeader(heads_intensities) >= 0; });
      if (sheets.empty()) refuseHeader(path, "other cells in every sheet");
      if (sheets.size() > 1)
        throw Error(Fault::IncompatibleData, "{} has {} sheets that look like designs. Save the one to use as a workbook of its own.", path,
                    sheets.size());
      return rowsFrom(sheets.front(), sheets.front().findHeader(is_header));
    }

    DesignTable makeTable(const std::string& path, std::span<const TextRow> rows)
    {
      DesignTable table{path, rows.front().cells};
      for (const TextRow& row : rows.subspan(1))
      {
        if (row.cells == table.columns) continue;
        table.lines.push_back(row.line);
        table.rows.push_back(row.cells);
        if (row.cells.size() > table.columns.size())
          throw Error(Fault::FileCorrupt,
                      "{}, line {} has {} cells and the header has {}. Give every column a header, and put cells that contain the "
                      "separator in quotes.",
                      path, row.line, row.cells.size(), table.columns.size());
        table.rows.back().resize(table.columns.size());
      }
      return table;
    }

    /// Adds the columns of OpenMS's sample table to its file table.
    void joinSamples(DesignTable& files, const DesignTable& samples)
    {
      const int key = HeaderIndex(samples.columns)[{"Sample"}];
      const int reference = HeaderIndex(files.columns)[{"Sample", "Fraction_Group"}];
      std::map<std::string, int> rows;
      for (int row = 0; row < length(samples.rows); ++row)
        if (const int first = rows.try_emplace(samples.rows[row][key], row).first->second; samples.rows[first] != samples.rows[row])
          throw Error(Fault::FileCorrupt, "{} and line {} describe sample '{}' differently. Keep one row.", samples.place(first),
                      samples.lines[row], samples.rows[row][key]);
      const auto append = [key](std::vector<std::string>& to, const std::vector<std::string>& from) {
        for (int c = 0; c < length(from); ++c)
          if (c != key) to.push_back(from[c]);
      };
      append(files.columns, samples.columns);
      for (int row = 0; row < length(files.rows); ++row)
      {
        const std::string sample = reference < 0 ? "" : files.rows[row][reference];
        if (!rows.contains(sample))
          throw Error(Fault::FileCorrupt,
                      "{}: the sample '{}' is not in the second table. Add a row for it there; if the file is truncated, copy it again.",
                      files.place(row), sample);
        append(files.rows[row], samples.rows[rows[sample]]);
      }
    }
  }

  DesignTable readDesignFile(const std::string& path, RunLog& log, const TablesInMemory& tables)
  {
    std::vector<TextRow> rows = tables.contains(path) ? copyRows(*tables.at(path).open({}))
                                : isWorkbook(path)    ? readSheetRows(path)
                                                      : readTextRows(path, log);
    unifyAccents(rows);
    const TextRow header = rows.front();
    const bool openms = HeaderIndex(header.cells)[{"Spectra_Filepath"}] >= 0;
    // Outside OpenMS's format a sample may well be called #1.
    std::erase_if(rows, [&](const TextRow& row) {
      return row.line != header.line && (row.cells.empty() || (row.cells.front().starts_with('#') && (openms || row.cells.size() == 1)));
    });
    const auto starts_samples = [&](const TextRow& row) {
      return openms && row.cells != header.cells && HeaderIndex(row.cells)[{"Sample"}] >= 0 && row.cells.size() > 1 &&
             std::ranges::none_of(row.cells, isWholeNumber);
    };
    const auto second = std::ranges::find_if(rows, starts_samples);
    DesignTable table = makeTable(path, {rows.begin(), second});
    if (second != rows.end()) joinSamples(table, makeTable(path, {second, rows.end()}));
    return table;
  }

  void writeDesignFile(const DesignTable& table, char separator, OutputFile& out)
  {
    const auto write = [&](const std::vector<std::string>& cells) {
      for (std::size_t c = 0; c < cells.size(); ++c)
        out << spreadsheetCell(cells[c], separator) << (c + 1 < cells.size() ? separator : '\n');
    };
    write(table.columns);
    for (const std::vector<std::string>& row : table.rows) write(row);
  }
}
