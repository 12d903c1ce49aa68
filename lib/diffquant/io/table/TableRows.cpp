#include <diffquant/base/Error.h>
#include <diffquant/io/table/ParquetTable.h>
#include <diffquant/io/table/TableReader.h>
#include <diffquant/io/table/Workbook.h>

namespace DiffQuant
{
  TableRows::TableRows() : numbers_([this](int column) { return placeOfCell(column); }) {}

  double TableRows::number(int column)
  {
    double value = 0;
    if (!tryNumber(column, value)) throw Error(Fault::FileCorrupt, "{}", notANumber(column));
    return value;
  }

  std::string TableRows::placeOfCell(int column) const
  {
    return fmt::format("{}, column '{}'", place(), header()[column]);
  }

  std::string TableRows::notANumber(int column) const
  {
    return fmt::format("{}: '{:.100}' is not a number. Correct the cell, or leave it empty if the value is missing.", placeOfCell(column),
                       text(column));
  }

  HeaderTest TableRows::sameHeader_() const
  {
    return [this](const std::vector<std::string>& cells) { return cells == header(); };
  }

  TableSource tableInFile(const std::string& path, const std::string& sheet, const TablesInMemory& tables)
  {
    const bool in_memory = tables.contains(path);
    if (!in_memory && !isParquet(path) && isWorkbook(path)) return tableInSheets(path, readWorkbook(path, sheet));
    if (!sheet.empty()) throw Error(Fault::BadOption, "-sheet applies to workbooks, and {} is none. Leave the option out.", path);
    if (in_memory) return tables.at(path);
    if (isParquet(path)) return {path, [path](const HeaderTest& is_header) { return openParquetTable(path, is_header); }};
    return {path, [path](const HeaderTest& is_header) { return std::make_unique<TableReader>(path, is_header); }};
  }
}
