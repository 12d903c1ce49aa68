#include <diffquant/base/Error.h>
#include <diffquant/io/table/ParquetTable.h>
#include <diffquant/io/table/TableReader.h>

namespace DiffQuant
{
  std::string TableRows::notANumber(int column) const
  {
    return fmt::format("{}, column '{}': '{}' is not a number. Correct the cell, or leave it empty if the value is missing.", place(),
                       header()[column], text(column).substr(0, 100));
  }

  void TableRows::refuseNumber_(int column) const
  {
    throw Error(Fault::FileCorrupt, "{}", notANumber(column));
  }

  std::unique_ptr<TableRows> TableRows::reopen() const
  {
    return openTable(path(), [&](const std::vector<std::string>& cells) { return cells == header(); });
  }

  std::unique_ptr<TableRows> openTable(const std::string& path, const HeaderTest& is_header)
  {
    if (isParquet(path)) return openParquetTable(path, is_header);
    return std::make_unique<TableReader>(path, is_header);
  }
}
