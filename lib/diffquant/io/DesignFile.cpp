#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/DesignEntries.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/DesignFile.h>
#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableLines.h>
#include <diffquant/io/table/Workbook.h>
#include <diffquant/stats/Matrix.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    [[noreturn]] void refuseHeader(const std::string& path, const std::string& start)
    {
      throw Error(Fault::FileCorrupt,
                  "{} is not a design: no header has a column 'sample', 'run' or 'Spectra_Filepath'. It begins with {}. A sample "
                  "table needs the columns 'sample' and 'condition'; DiffQuantDesign writes a template.",
                  path, start);
    }

    /// 0,5 becomes 0.5, so that covariates and numeric conditions read alike from every spreadsheet. 1,234 could be either, unless
    /// the semicolons between the cells tell.
    void useDecimalPoint(std::string& cell, bool semicolons)
    {
      const std::size_t comma = cell.find(',');
      if (comma == std::string::npos || (!semicolons && cell.size() == comma + 4 && !cell.starts_with('0'))) return;
      std::string pointed = cell;
      pointed[comma] = '.';
      if (double value = 0; parseNumber(pointed, value)) cell = pointed;
    }

    /// Beside 47,5 the point of 1.200 may part thousands. Such a column stays as it is, and so is refused if it is to be numbers.
    void useDecimalPoints(std::span<TextRow> rows, bool semicolons)
    {
      const auto may_be_thousands = [](std::string_view cell) {
        const std::size_t point = cell.find('.');
        return point <= 3 && cell.size() == point + 4 && !cell.starts_with('0') && parseDecimal(cell);
      };
      std::set<int> doubtful;
      for (const TextRow& row : rows)
        for (int c = 0; c < length(row.cells); ++c)
          if (may_be_thousands(row.cells[c])) doubtful.insert(c);
      for (TextRow& row : rows)
        for (int c = 0; c < length(row.cells); ++c)
          if (!doubtful.contains(c)) useDecimalPoint(row.cells[c], semicolons);
    }

    /// The header and the rows after it.
    std::vector<TextRow> readTextRows(const std::string& path)
    {
      TableLines table(path, isDesignHeader);
      if (table.header().empty()) refuseHeader(path, table.opening());
      std::vector<TextRow> rows{{static_cast<int>(table.source().lineNumber()), table.header()}};
      while (table.nextLine())
      {
        std::vector<std::string> cells = table.line().copy();
        cells.resize(table.line().filled());
        removeFormulaGuards(cells);
        rows.push_back({static_cast<int>(table.source().lineNumber()), std::move(cells)});
      }
      useDecimalPoints(std::span(rows).subspan(1), table.hasSemicolons());
      return rows;
    }

    std::vector<TextRow> readSheetRows(const std::string& path)
    {
      std::vector<std::vector<TextRow>> designs;
      for (std::vector<TextRow>& rows : readWorkbook(path))
      {
        rows.erase(rows.begin(), std::ranges::find_if(rows, isDesignHeader, &TextRow::cells));
        if (!rows.empty()) designs.push_back(std::move(rows));
      }
      if (designs.empty()) refuseHeader(path, "other cells in every sheet");
      if (designs.size() > 1)
        throw Error(Fault::IncompatibleData, "{} has {} sheets that look like designs. Save the one to use as a workbook of its own.", path,
                    designs.size());
      return designs.front();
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

  DesignTable readDesignFile(const std::string& path)
  {
    std::vector<TextRow> rows = isWorkbook(path) ? readSheetRows(path) : readTextRows(path);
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
