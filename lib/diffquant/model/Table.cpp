#include <diffquant/model/Table.h>

#include <stdexcept>

namespace DiffQuant
{
  int Table::rows() const
  {
    return columns.empty() ? 0 : static_cast<int>(columns.front().numbers.size() + columns.front().texts.size());
  }

  const Table::Column& Table::operator[](std::string_view name) const
  {
    for (const Column& column : columns)
      if (column.name == name) return column;
    throw std::out_of_range("no column " + std::string(name));
  }
}
